package io.rdbkit.converter;

import static io.rdbkit.converter.Snapshots.DEFAULTS;
import static io.rdbkit.converter.Snapshots.records;
import static io.rdbkit.converter.Snapshots.source;
import static io.rdbkit.converter.Snapshots.with;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SplitterTest {
    private static final String NODES = """
            a1 10.0.0.2:6379@16379,host.example,shard-id=c myself,master - 0 0 2 connected 100-16383 [100->-b2]
            b2 ::1:7000@17000 master,fail - 0 0 1 disconnected 0-49 51-99 [100-<-a1]
            c3 10.0.0.3:6379 slave a1 0 0 2 connected
            d4 :0@0 master,noaddr - 0 0 3 connected 50
            vars currentEpoch 3 lastVoteEpoch 0
            """;

    @TempDir
    Path folder;

    private static RdbBuilder manyKeys(int databases) {
        RdbBuilder file = Snapshots.library("lib", "f", "x");
        for (int i = 0; i < 30_000; i++) {
            with(
                    i % 1000 == 0 ? file.selectDb(i / 1000 % databases * 40_000L) : file,
                    "key:" + i,
                    "value".repeat(i % 9));
        }
        return file;
    }

    @ParameterizedTest
    @CsvSource({"3,1", "300,1", "0,7"})
    void partsHoldEachKeyOnceWhateverTheThreads(int shards, int databases) throws IOException {
        SplitLayout layout = shards == 0 ? SplitLayout.databases() : SplitLayout.shards(shards);
        Path input = Files.write(folder.resolve("in.rdb"), manyKeys(databases).end());
        Splitter.split(input, folder.resolve("one"), layout, DEFAULTS.withThreads(1));
        SplitReport report = Splitter.split(input, folder.resolve("four"), layout, DEFAULTS.withThreads(4));
        assertThat(report.parts()).hasSize(Math.max(shards, databases));
        List<String> all = new ArrayList<>(List.of("FUNCTION"));
        for (SplitReport.Part part : report.parts()) {
            Path file = folder.resolve("four").resolve(part.fileName());
            assertThat(Files.mismatch(file, folder.resolve("one").resolve(part.fileName())))
                    .isEqualTo(-1);
            assertThat(file).hasSize(part.byteCount());
            List<String> records = records(file);
            assertThat(records.remove(0)).isEqualTo("FUNCTION");
            assertThat(records).hasSize((int) part.keyCount()).allMatch(key -> key.startsWith(part.database() + "/"));
            all.addAll(records);
        }
        assertThat(all.stream().sorted().toList())
                .isEqualTo(records(input).stream().sorted().toList());
    }

    @Test
    void functionsWithNoKeysStillGetAPart() throws IOException {
        Splitter.split(
                source(Snapshots.library("lib", "f", "x")),
                DestinationFolder.of(folder).withCompression(Compression.GZIP),
                SplitLayout.databases(),
                DEFAULTS);
        assertThat(records(folder.resolve("db-0.rdb.gz"))).containsExactly("FUNCTION");
    }

    @Test
    void aSlotImportSurvivesOnlyASplitByDatabase() throws IOException {
        RdbBuilder importing =
                RdbBuilder.valkey(80).u8(243).str("job").len(1).len(0).len(100);
        assertThat(Splitter.dryRun(source(importing), SplitLayout.shards(2), DEFAULTS)
                        .total()
                        .losses())
                .extracting(Loss::kind)
                .containsExactly(LossKind.SLOT_IMPORTS);
        Splitter.split(source(importing), DestinationFolder.of(folder), SplitLayout.databases(), DEFAULTS);
        assertThat(records(folder.resolve("db-0.rdb"))).containsExactly("SLOT_IMPORT");
    }

    @Test
    void damageAtTheEndLeavesNothing() {
        Source damaged = Source.of(new ByteArrayInputStream(manyKeys(1).endWithWrongChecksum()), "in");
        assertThatThrownBy(() -> Splitter.split(
                        damaged, DestinationFolder.of(folder.resolve("parts")), SplitLayout.shards(3), DEFAULTS))
                .isInstanceOf(RdbException.class);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aPartThatCannotBeNamedPutsTheOldOnesBack() throws IOException {
        Files.writeString(folder.resolve("shard-0.rdb"), "old");
        ConvertOptions obstructed =
                DEFAULTS.withCheck((file, report) -> Files.createDirectories(folder.resolve("shard-2.rdb")));
        assertThatThrownBy(() -> Splitter.split(
                        source(RdbBuilder.redis(9)),
                        DestinationFolder.of(folder).withOverwrite(true),
                        SplitLayout.shards(3),
                        obstructed))
                .hasMessageContaining("shard-2.rdb");
        assertThat(folder.resolve("shard-0.rdb")).hasContent("old");
        assertThat(folder.toFile().list()).containsOnly("shard-0.rdb", "shard-2.rdb");
    }

    @Test
    void neverReplacesItsInput() throws IOException {
        Path input =
                Files.write(folder.resolve("shard-1.rdb"), RdbBuilder.redis(9).end());
        assertThatThrownBy(() -> Splitter.split(
                        Source.of(input),
                        DestinationFolder.of(folder).withOverwrite(true),
                        SplitLayout.shards(3),
                        DEFAULTS))
                .hasMessageContaining("same file");
        assertThat(folder.toFile().list()).containsOnly("shard-1.rdb");
    }

    private static List<String> partsOf(byte[] nodes) throws IOException {
        SplitLayout layout = SplitLayout.clusterNodes(Source.of(new ByteArrayInputStream(nodes), "nodes.conf"));
        return Splitter.dryRun(source(RdbBuilder.redis(9)), layout, DEFAULTS).parts().stream()
                .map(part -> part.fileName() + " " + part.slots().orElseThrow())
                .toList();
    }

    @Test
    void readsNodesAsTheyAreSavedAndPasted() throws IOException {
        for (byte[] nodes : List.of(
                NODES.getBytes(UTF_8),
                ("\uFEFF" + NODES.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE),
                ("\uFEFF127.0.0.1:7000> CLUSTER NODES\n" + NODES.replace(" ", " \t") + "\n127.0.0.1:7000> ")
                        .getBytes(UTF_8))) {
            assertThat(partsOf(nodes))
                    .containsExactly("__1-7000.rdb 0-49,51-99", "d4.rdb 50", "10.0.0.2-6379.rdb 100-16383");
        }
    }

    @ParameterizedTest
    @CsvSource({"16383,16384,line 1", "0-49,0-50,slot 50", "10.0.0.3:6379,../x:1,line 3", "slave a1,slave,line 3"})
    void refusesNodesThatMakeNoSense(String from, String to, String message) {
        assertThatThrownBy(() -> partsOf(NODES.replace(from, to).getBytes(UTF_8)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    @Test
    void oneBatchMayHaveKeysForThousandsOfParts() throws IOException {
        RdbBuilder input = RdbBuilder.redis(9);
        for (int round = 0; round < 2; round++) {
            for (int database = 0; database < 3000; database++) {
                input.selectDb(database).key(0, "k" + round).str("v");
            }
        }
        SplitReport report =
                Splitter.dryRun(Snapshots.source(input), SplitLayout.databases(), ConvertOptions.defaults());
        assertThat(report.parts()).hasSize(3000).allMatch(part -> part.keyCount() == 2);
        // A header, one selection of the database, two keys and an end.
        assertThat(report.parts().get(2999).byteCount()).isEqualTo(9 + 3 + 2 * 6 + 9);
    }
}
