package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** What became of a program that a test ran as a user would. */
record Shell(int exitCode, String out, String err) {
    private static final List<String> JAVA_SETTINGS =
            List.of("JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS", "RDBKIT_JAR", "TMPDIR");

    /** Runs it in the folder, with none of this process's settings for Java, and with these variables. */
    static Shell run(Path folder, Map<String, String> variables, Object... command)
            throws IOException, InterruptedException {
        Path out = Files.createTempFile("shell-", ".out");
        Path err = Files.createTempFile("shell-", ".err");
        try {
            ProcessBuilder builder = new ProcessBuilder(
                            Arrays.stream(command).map(String::valueOf).toList())
                    .directory(folder.toFile())
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile());
            builder.environment().keySet().removeAll(JAVA_SETTINGS);
            builder.environment().putAll(variables);
            Process process = builder.start();
            process.getOutputStream().close();
            return new Shell(
                    ChildJvm.exitCode(process),
                    new String(Files.readAllBytes(out), UTF_8),
                    new String(Files.readAllBytes(err), UTF_8));
        } finally {
            Files.delete(out);
            Files.delete(err);
        }
    }

    Shell exits(int expected) {
        assertThat(exitCode).as("exit code, after: %s%s", out, err).isEqualTo(expected);
        return this;
    }
}
