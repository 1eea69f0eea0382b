package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportCommandTest {
    private static final Path FIELD_EXPIRIES =
            Dumps.named("redis-7.4/field-ttl").path();

    @TempDir
    Path folder;

    @Test
    void aPipeCarriesTheDataAndNothingElse() {
        Run export = Run.of("export", FIELD_EXPIRIES, "--match", "plain").exits(0);
        assertThat(export.err()).isEmpty();
        assertThat(export.out())
                .hasLineCount(2)
                .endsWith("{\"db\":0,\"key\":\"plain\",\"type\":\"hash\",\"value\":{\"a\":\"1\"}}\n");
        Run imported =
                Run.withInput(export.output().toByteArray(), "import", "-", "-").exits(0);
        assertThat(imported.err()).contains("1 key", "for redis-7.4");
        assertThat(Run.withInput(imported.output().toByteArray(), "export", "-", "--format", "KEYS")
                        .exits(0)
                        .out())
                .isEqualTo("plain\n");
    }

    @Test
    void aCompressedFileGoesBothWaysAndIsNotReplacedUnasked() {
        Path text = folder.resolve("dump.jsonl.zst");
        assertThat(Run.of("export", FIELD_EXPIRIES, "-o", text).exits(0).err()).contains("4 keys");
        Run.of("export", FIELD_EXPIRIES, "-o", text).exits(2);
        assertThat(Run.of("import", text, folder.resolve("dump.rdb"), "--json")
                        .exits(0)
                        .out())
                .containsPattern("\"keys_written\" ?: ?4");
    }

    @Test
    void aLossStopsBothCommandsAndLeavesNoFile() {
        Path out = folder.resolve("out");
        byte[] text = Run.of("export", FIELD_EXPIRIES).output().toByteArray();
        assertThat(Run.of("export", FIELD_EXPIRIES, "--format", "resp", "--to", "7.2", "-o", out)
                        .exits(4)
                        .err())
                .contains("--allow-loss field-expiries");
        Run.withInput(text, "import", "-", out, "--to", "7.2").exits(4);
        assertThat(folder).isEmptyDirectory();
        Run.withInput(text, "import", "-", out, "--to", "7.2", "--allow-loss", "field-expiries")
                .exits(0);
    }

    @Test
    void aWrongLineIsNamedAndLeavesNoFile() {
        Run run = Run.withInput(
                        "\n{\"key\":\"k\",\"type\":\"set\",\"value\":[]}".getBytes(UTF_8),
                        "import",
                        "-",
                        folder.resolve("out.rdb"),
                        "--json")
                .exits(3);
        assertThat(run.err())
                .contains("standard input, line 2, field .value, database 0, key \"k\": expected at least one element");
        assertThat(run.out()).containsPattern("\"line\" ?: ?2");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void mistakenOptionsSayWhatToDo() {
        assertThat(Run.of("export", FIELD_EXPIRIES, "--format", "xml").exits(2).err())
                .contains("jsonl, ");
        assertThat(Run.of("export", FIELD_EXPIRIES, "--to", "out.jsonl")
                        .exits(2)
                        .err())
                .contains("use -o");
    }
}
