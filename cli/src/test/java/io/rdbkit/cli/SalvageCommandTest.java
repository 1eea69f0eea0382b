package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SalvageCommandTest {
    @TempDir
    Path folder;

    private static RdbBuilder twoKeys() {
        return RdbBuilder.redis(10)
                .selectDb(0)
                .resizeDb(2, 0)
                .key(0, "first")
                .str("1")
                .key(2, "set\u001b[2J")
                .len(2)
                .str("one", "two");
    }

    private static byte[] cutInTheSet() {
        byte[] bytes = twoKeys().bytes();
        return Arrays.copyOf(bytes, bytes.length - 1);
    }

    @Test
    void listsWhatWasLostWithInertNames() throws IOException {
        Path input = Files.write(folder.resolve("cut.rdb"), cutInTheSet());
        Run run = Run.of("salvage", input, folder.resolve("out.rdb")).exits(0);
        assertThat(run.out())
                .contains(
                        "1 key,",
                        "end was not found",
                        "Lost byte ranges (1)",
                        "Keys known to be lost (1)",
                        "set\\x1b[2J")
                .doesNotContain("\u001b");
        assertThat(input).hasBinaryContent(cutInTheSet());
        Run.of("verify", folder.resolve("out.rdb")).exits(0);
    }

    @Test
    void reportsToStandardErrorWhenTheSnapshotGoesDownAPipe() {
        Run run = Run.withInput(cutInTheSet(), "salvage", "-", "-", "--partial", "--json", "--to", "6.2")
                .exits(0);
        assertThat(run.out()).startsWith("REDIS0009").contains("one").doesNotContain("two");
        assertThat(run.err().replaceAll("\\s", ""))
                .contains(
                        "\"damaged\":true",
                        "\"bytes_read\":" + cutInTheSet().length,
                        "\"end_offset\":null",
                        "\"lost_keys\":[]",
                        "\"partial_keys\":[{\"offset\":23,");
    }

    @Test
    void saysPlainlyThatAWrongValueCannotBeLocated() {
        Run run = Run.withInput(
                        twoKeys().u8(0xFF).le(0x0123456789ABCDEFL, 8).bytes(),
                        "salvage",
                        "-",
                        folder.resolve("out.rdb"))
                .exits(0);
        assertThat(run.out()).contains("2 keys", "some value is wrong, and it cannot be located");
    }

    @Test
    void saysWhatAnExactRepairChanged() {
        byte[] damaged = twoKeys().end();
        damaged[16] ^= 4;
        Run text = Run.withInput(damaged, "salvage", "-", folder.resolve("text.rdb"))
                .exits(0);
        assertThat(text.out()).contains("2 keys", "Repaired exactly: byte 16 is 0x62 and was 0x66.");
        Run json = Run.withInput(damaged, "salvage", "-", folder.resolve("json.rdb"), "--json")
                .exits(0);
        assertThat(json.out().replaceAll("\\s", ""))
                .contains(
                        "\"damaged\":true",
                        "\"diagnosis\":{\"kind\":\"changed-byte\",\"repairable\":true,\"offset\":16,");
    }

    @Test
    void listsAndWritesEverySnapshotOfAnImage() throws IOException {
        byte[] bytes = new RdbBuilder()
                .raw(Arrays.copyOf(Dumps.named("redis-7.0/basic").bytes(), 4096))
                .raw(twoKeys().end())
                .bytes();
        Path image = Files.write(folder.resolve("disk.img"), bytes);
        assertThat(Run.of("salvage", image, "--list").exits(0).out())
                .contains("holds 2 snapshots")
                .containsPattern(" 0 .*redis 7\\.0\\.\\d+ +20\\d\\d-.* cut\n")
                .containsPattern("4096 +\\d+ +RDB 10 +2 +whole\n");
        assertThat(Run.of("salvage", image, "--list", "--json").exits(0).out().replaceAll("\\s", ""))
                .contains("{\"offset\":4096,\"bytes\":50,\"state\":\"whole\",\"gzipped\":false,\"keys\":2,");
        Path found = folder.resolve("found");
        assertThat(Run.of("salvage", image, found, "--all").exits(0).out()).contains("0.rdb", "4096.rdb: 2 keys");
        Run.of("verify", found.resolve("0.rdb")).exits(0);
        Run.of("salvage", image, found, "--all").exits(2);
        Run.of("salvage", image, found, "--list").exits(2);
        Run.of("salvage", image).exits(2);
    }

    @Test
    void vouchesOnlyForTheSnapshotWhenALogsCommandsAreLeftOut() {
        Run run = Run.of(
                "salvage", Dumps.appendOnlyFile().path(), folder.resolve("out.rdb"), "--allow-loss", "later-commands");
        assertThat(run.exits(0).out()).contains("No damage was found in this snapshot");
    }

    @Test
    void writesNothingWhenItFails() {
        Path output = folder.resolve("out.rdb");
        Run.withInput("this is no snapshot".getBytes(US_ASCII), "salvage", "-", output)
                .exits(3);
        Run.withInput(cutInTheSet(), "salvage", "-", output, "--offset", 999).exits(2);
        Run.of("salvage", Dumps.named("redis-7.0/streams").path(), output, "--to", "4.0")
                .exits(4);
        assertThat(folder).isEmptyDirectory();
    }
}
