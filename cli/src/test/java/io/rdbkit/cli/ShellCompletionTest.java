package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs(OS.LINUX)
@Tag("process")
class ShellCompletionTest {
    /** Asks as bash does when Tab is pressed at the end of the line. */
    private static final String PRESS_TAB = """
            source ./script
            COMP_LINE=$0 COMP_WORDS=($0)
            COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            _complete_rdbkit
            printf %s "${COMPREPLY[*]}"
            """;

    @TempDir
    static Path folder;

    @BeforeAll
    static void writeFiles() throws IOException {
        Files.writeString(folder.resolve("script"), ShellCompletion.script());
        Files.createFile(folder.resolve("dump of today.rdb"));
    }

    @ParameterizedTest
    @CsvSource({
        "rdbkit conv, convert",
        "rdbkit convert du, dump of today.rdb",
        "rdbkit diff --json a.rdb du, dump of today.rdb",
        "rdbkit merge a.rdb b.rdb du, dump of today.rdb",
        "rdbkit export a.rdb -o du, dump of today.rdb",
        "rdbkit convert a.rdb --dry, --dry-run",
        "rdbkit convert a.rdb --to valkey-7, valkey-7.2",
        "rdbkit convert a.rdb --allow-loss fi, field-expiries",
        "rdbkit export a.rdb --format j, jsonl",
        "rdbkit export a.rdb --compress z, zstd"
    })
    void offersCommandsOptionsChoicesAndFiles(String line, String offer) throws Exception {
        Process bash = new ProcessBuilder("bash", "-c", PRESS_TAB, line)
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8)).isEqualTo(offer);
        assertThat(bash.waitFor()).isZero();
    }
}
