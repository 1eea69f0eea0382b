package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.Payloads;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

    private Path imported(String... singleQuotedLines) {
        Path file = folder.resolve("in.rdb");
        Run.withInput(
                        String.join("\n", singleQuotedLines).replace('\'', '"').getBytes(UTF_8),
                        "import",
                        "-",
                        file,
                        "--to",
                        "8.8")
                .exits(0);
        return file;
    }

    @Test
    void importRefusesWhatAFailedExportLeftInAPipe() throws IOException {
        byte[] sound = Dumps.named("redis-6.2/basic").bytes();
        byte[] longValue =
                RdbBuilder.redis(9).key(0, "long").str(new byte[30 << 20]).end();
        Path out = folder.resolve("out.rdb");
        List<Run> failures = List.of(
                Run.withInput(Arrays.copyOf(sound, sound.length / 2), "export", "-")
                        .exits(3),
                Run.withInput(Arrays.copyOf(sound, sound.length - 1), "export", "-")
                        .exits(3),
                Run.of("export", Dumps.appendOnlyFile().path()).exits(4));

        for (Run export : failures) {
            assertThat(export.out()).endsWith("}\n{\"type\":\"export_failed\"}\n");
            assertThat(Run.withInput(export.output().toByteArray(), "import", "-", out)
                            .exits(3)
                            .err())
                    .contains("the line that ends a failed one");
        }
        Run withinALine =
                Run.withInput(Arrays.copyOf(longValue, 20 << 20), "export", "-").exits(3);
        assertThat(withinALine.out().lines().count()).isEqualTo(3);
        Run.withInput(withinALine.output().toByteArray(), "import", "-", out).exits(3);
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.parquet", "a.xlsx", "a.sqlite", "a.TSV", "a.tsv.gz"})
    void aNameThatPromisesAnotherFormatIsRefused(String name) {
        assertThat(Run.of("export", FIELD_EXPIRIES, "-o", folder.resolve(name))
                        .exits(2)
                        .err())
                .contains("a format that rdbkit does not write");
        Run.of("convert", FIELD_EXPIRIES, folder.resolve(name)).exits(2);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void filteredCommandsWarnThatTheyReplaceLibraries() {
        Path in = imported(
                "{'type':'function','value':'#!lua name=a\\nredis.register_function([[f]], function() end)'}",
                "{'key':'k','type':'string','value':'v'}");

        assertThat(Run.of("export", in, "--format", "resp").exits(0).err()).isEmpty();
        assertThat(Run.of("export", in, "--format", "resp", "--match", "k")
                        .exits(0)
                        .err())
                .contains("replace the server's function libraries", "--no-functions");
        Run without = Run.of("export", in, "--format", "resp", "--match", "k", "--no-functions")
                .exits(0);
        assertThat(without.out()).contains("SET").doesNotContain("FUNCTION");
        assertThat(without.err()).isEmpty();
    }

    @Test
    void commandsForSlotsNeverSelectAnotherDatabase() {
        Path in = imported(
                "{'key':'a','type':'string','value':'zero'}", "{'db':2,'key':'b','type':'string','value':'two'}");

        Run refused =
                Run.of("export", in, "--format", "resp", "--slots", "0-16383").exits(4);
        assertThat(refused.err()).contains("--allow-loss databases");
        assertThat(refused.out()).isEmpty();
        assertThat(Run.of("export", in, "--format", "resp", "--slots", "0-16383", "--allow-loss", "databases")
                        .exits(0)
                        .out())
                .contains("zero")
                .doesNotContain("two");
        assertThat(Run.of("export", in, "--format", "resp", "--slots", "0-16383", "--move-db", "2:0")
                        .exits(0)
                        .out())
                .contains("zero", "two")
                .containsOnlyOnce("SELECT");
        Run.of("export", in, "--format", "resp", "--slots", "0-16383", "--db", "0", "--rename", "=x:")
                .exits(2);
    }

    @Test
    void exportAndImportEditAsAConversionDoes() throws IOException {
        Path in = imported(
                "{'type':'header','aux':{'ctime':'1000'}}",
                "{'key':'old:a','type':'hash','expires_at_ms':2000000,'value':{'email':'ada@example.com','n':{'value':'1','expires_at_ms':3000000}}}",
                "{'db':1,'key':'new:a','type':'string','value':'gives way'}",
                "{'db':1,'key':'b','type':'list','value':['x']}");
        Path secret = Files.writeString(folder.resolve("secret"), "a secret that is long enough to be taken");
        List<Object> edits = List.of(
                "--rename",
                "old:=new:",
                "--move-db",
                "1:0",
                "--on-duplicate",
                "first",
                "--mask-field",
                "email",
                "--mask-secret-file",
                secret,
                "--expiries",
                "shift",
                "--at",
                "1970-01-01T01:00:00Z");
        byte[] text = Run.of("export", in).output().toByteArray();

        String expected = exported(edited(new byte[0], edits, "convert", in, "-"));

        assertThat(expected)
                .contains("\"ctime\":\"3600\"", "\"key\":\"new:a\"", "4600000", "5600000", "{\"db\":0,\"key\":\"b\"")
                .doesNotContain("ada@", "gives way");
        assertThat(exported(edited(text, edits, "import", "-", "-"))).isEqualTo(expected);
        assertThat(edited(Files.readAllBytes(in), edits, "export", "-").utf8()).isEqualTo(expected);
        assertThat(Run.of("export", in, "--rename", "old:=new:", "--move-db", "1:0")
                        .exits(4)
                        .out())
                .isEmpty();
    }

    private static Bytes edited(byte[] input, List<Object> edits, Object... command) {
        return Run.withInput(
                        input, Stream.concat(Stream.of(command), edits.stream()).toArray())
                .exits(0)
                .output();
    }

    private static String exported(Bytes snapshot) {
        return Run.withInput(snapshot.toByteArray(), "export", "-").exits(0).out();
    }

    @Test
    void aPayloadIsReadAsAKeyOfTheGivenName() throws IOException {
        byte[] payload = Payloads.dump(Target.parse("6.2"), value -> value.writeList(List.of(Bytes.of("a"))))
                .toByteArray();
        Path file = Files.write(folder.resolve("payload"), payload);
        Path snapshot = folder.resolve("out.rdb");
        String line = "{\"db\":0,\"key\":\"k\\t\",\"type\":\"list\",\"value\":[\"a\"]}\n";

        assertThat(Run.withInput(payload, "export", "-", "--payload-key", "k\\x09")
                        .exits(0)
                        .out())
                .endsWith(line);
        Run.of("convert", file, snapshot, "--payload-key", "k\\x09", "--check").exits(0);
        assertThat(Run.of("export", snapshot).out()).endsWith(line);
        Run.of("export", file, "--payload-key", "k", "-o", file, "--force").exits(2);
        assertThat(Run.of("export", snapshot, "--payload-key", "k").exits(3).err())
                .contains("a payload from DUMP");
    }
}
