package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.cli.view.Console;
import io.rdbkit.reader.Bytes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** One run of the command line in this process. Arguments are turned into text. */
record Run(int exitCode, Bytes output, String err) {
    static Run of(Object... arguments) {
        return withInput(new byte[0], arguments);
    }

    static Run withInput(byte[] input, Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int exitCode = Main.run(
                new Console(new ByteArrayInputStream(input), out, err),
                Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        return new Run(exitCode, Bytes.of(out.toByteArray()), err.toString(UTF_8));
    }

    String out() {
        return output.utf8();
    }

    /** Asserts the exit code, and that no stack trace was shown. */
    Run exits(int expected) {
        assertThat(exitCode).as("exit code, after: %s", err).isEqualTo(expected);
        assertThat(err).doesNotContain("\tat ");
        return this;
    }
}
