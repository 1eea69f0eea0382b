package io.rdbkit.converter;

import static io.rdbkit.converter.Snapshots.DEFAULTS;
import static io.rdbkit.converter.Snapshots.records;
import static io.rdbkit.converter.Snapshots.source;
import static io.rdbkit.converter.Snapshots.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyFilter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RenamingTest {
    @TempDir
    Path folder;

    private static Map<Bytes, Bytes> prefixes(String... rules) {
        return FlagValues.renamings(List.of(rules), "a rule");
    }

    private static RdbBuilder keys(String... pairs) {
        return with(RdbBuilder.redis(9), pairs);
    }

    private List<String> convert(RdbBuilder input, ConvertOptions options) throws IOException {
        Converter.convert(
                source(input), Destination.of(folder.resolve("out.rdb")).withOverwrite(true), options);
        return records(folder.resolve("out.rdb"));
    }

    @Test
    void theLongestPrefixIsReplacedOnceOnBytes() throws IOException {
        RdbBuilder input = keys("a:1", "1", "a:b:1", "2", "b:1", "3", "c", "4", "\u00ff1", "5")
                .key(0, "12")
                .str("6");
        assertThat(convert(
                        input,
                        DEFAULTS.withRenamedPrefixes(prefixes("a:=b:", "b:=a:", "a:b:=", "\\xff=\\x3d", "12=x"))))
                .containsExactly("0/b:1=1", "0/1=2", "0/a:1=3", "0/c=4", "0/=1=5", "0/x=6");
    }

    @Test
    void filtersSeeTheOldNameAndSlotsFollowTheNew() throws IOException {
        ConvertOptions options = DEFAULTS.withRenamedPrefixes(prefixes("={b}")).withFilter(KeyFilter.matching("[ax]"));
        Splitter.split(
                source(keys("a", "1", "x", "2", "z", "3")),
                DestinationFolder.of(folder),
                SplitLayout.shards(2),
                options);
        // The slot of b is 3300, and those of a and x are in the upper half.
        assertThat(records(folder.resolve("shard-0.rdb"))).containsExactly("0/{b}a=1", "0/{b}x=2");
    }

    @Test
    void namesThatCollideFollowThePolicy() throws IOException {
        ConvertOptions options = DEFAULTS.withRenamedPrefixes(prefixes("old:=new:"));
        String[] pairs = {"old:1", "renamed", "new:1", "there", "old:2", "alone"};
        assertThatThrownBy(() -> convert(keys(pairs), options)).hasMessageContaining("duplicate-keys (1 key)");
        assertThat(folder).isEmptyDirectory();
        assertThat(convert(keys(pairs), options.withDuplicatePolicy(DuplicatePolicy.FIRST)))
                .containsExactly("0/new:1=renamed", "0/new:2=alone");
        assertThat(convert(keys(pairs), options.withDuplicatePolicy(DuplicatePolicy.LAST)))
                .containsExactly("0/new:1=there", "0/new:2=alone");
    }

    @Test
    @Tag("server")
    void aChosenPolicyAlsoCoversTheInputsOwnRepeats() throws IOException {
        byte[] input = with(Snapshots.library("lib", "f", "1").raw(libraryRecord()), "k", "1", "a", "x", "k", "2")
                .end();
        assertThatThrownBy(() -> Converted.of(input, DEFAULTS.withDuplicatePolicy(DuplicatePolicy.STOP)))
                .hasMessageContainingAll("duplicate-keys", "duplicate-functions");
        try (RedisServer server = Converted.of(input, DEFAULTS.withDuplicatePolicy(DuplicatePolicy.LAST))
                .loadIn("redis-7.0", folder)) {
            assertThat(server.jedis().mget("k", "a")).containsExactly("2", "x");
            assertThat(server.text("FCALL", "f", 0)).isEqualTo("2");
        }
    }

    private static byte[] libraryRecord() {
        byte[] file = Snapshots.library("lib", "f", "2").bytes();
        return Arrays.copyOfRange(file, "REDIS0010".length(), file.length);
    }

    @Test
    void aPolicyChangesNothingInAFileWithoutRepeats() throws IOException {
        for (Dump dump :
                List.of(Dumps.named("redis-6.2/basic"), Dumps.named("redis-7.4/cluster"), Dumps.appendOnlyFile())) {
            ConvertOptions options = DEFAULTS.withCommandsKept(true);
            assertThat(Converted.of(dump.bytes(), options.withDuplicatePolicy(DuplicatePolicy.LAST))
                            .file())
                    .isEqualTo(Converted.of(dump.bytes(), options).file());
        }
    }

    @Test
    void eachInputOfAMergeCanHaveItsOwnPrefix() throws IOException {
        ConvertOptions options = DEFAULTS.withRenamedPrefixes(prefixes("user:=u:"))
                .withRenamedPrefixesByInput(List.of(prefixes("=eu:"), prefixes("=")));
        Path out = folder.resolve("out.rdb");
        Merger.merge(List.of(source(keys("user:1", "a")), source(keys("user:1", "b"))), Destination.of(out), options);
        assertThat(records(out)).containsExactly("0/eu:u:1=a", "0/u:1=b");
        assertThatThrownBy(() -> convert(keys("k", "v"), options)).hasMessageContaining("1 input and 2 renamings");
    }

    @Test
    void aPrefixThatNoKeyHasIsNamed() throws IOException {
        assertThat(Converter.dryRun(source(keys("user:1", "a")), DEFAULTS.withRenamedPrefixes(prefixes("user:*=u:*")))
                        .remarks())
                .singleElement()
                .matches(remark -> remark.isWarning() && remark.message().contains("\"user:*\""));
    }
}
