package io.rdbkit.reader.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.scan.BatchWorker;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class ZeroBlocksTest {
    private static final int KEY_COUNT = 12;

    private static RdbBuilder keys(RdbBuilder file, int count) {
        for (int i = 0; i < count; i++) {
            switch (i % 3) {
                case 0 -> file.key(0, "key:" + i).str("value");
                case 1 ->
                    file.expiresAtMillis(4102444800000L)
                            .key(2, "key:" + i)
                            .len(2)
                            .str("a", "b");
                default -> file.key(0, "key:" + i).str("");
            }
        }
        return file;
    }

    private static Source source(byte[] file) {
        return Source.of(new ByteArrayInputStream(file), "test");
    }

    private static void readNames(byte[] file, List<String> names) throws IOException {
        try (RdbReader reader = RdbReader.open(source(file))) {
            while (reader.nextKey()) {
                names.add(reader.key().toString());
            }
        }
    }

    @Test
    void noKeyIsMadeUpWhereverABlockStarts() throws IOException {
        byte[] whole = keys(RdbBuilder.redis(9).selectDb(0), 200).endWithZeroChecksum();
        List<String> real = new ArrayList<>();
        readNames(whole, real);
        for (int start = 11; start < keys(RdbBuilder.redis(9), KEY_COUNT).size(); start++) {
            byte[] holed = whole.clone();
            Arrays.fill(holed, start, start + 512, (byte) 0);
            List<String> names = new ArrayList<>();
            assertThatThrownBy(() -> readNames(holed, names))
                    .as("at %d", start)
                    .isInstanceOf(RdbException.class)
                    .hasMessageEndingWith("a block of zeros");
            assertThat(real).as("at %d", start).containsAll(names);
        }
    }

    @Test
    void aBlockInAHashDoesNotTurnItsLaterFieldsIntoKeys() {
        RdbBuilder file =
                RdbBuilder.redis(12).key(24, "hash").le(4102444800000L, 8).len(300);
        for (int field = 0; field < 300; field++) {
            file.len(0).str("field:" + field, "a value");
        }
        for (int start = 100; start < 125; start++) {
            byte[] holed = file.endWithZeroChecksum();
            Arrays.fill(holed, start, start + 512, (byte) 0);
            List<String> names = new ArrayList<>();
            assertThatThrownBy(() -> readNames(holed, names))
                    .hasMessageEndingWith("an element, found a block of zeros");
            assertThat(names).containsExactly("hash");
        }
    }

    @Test
    void aScanFindsABlockOnEitherSideOfABatchsEnd() {
        int batchSize = 256 * 1024;
        for (int gap = -12; gap < 12; gap++) {
            RdbBuilder file = RdbBuilder.redis(9).key(0, "first").str("x".repeat(batchSize + gap - 20));
            byte[] bytes = file.key(0, "cut\0")
                    .raw(new byte[300])
                    .key(0, "last")
                    .str("v")
                    .endWithZeroChecksum();
            List<String> names = Collections.synchronizedList(new ArrayList<>());
            assertThatThrownBy(() -> scan(bytes, names)).hasMessageEndingWith("a block of zeros");
            assertThat(names).as("gap %d", gap).containsExactly("first");
        }
    }

    private static void scan(byte[] bytes, List<String> names) throws IOException {
        try (RecordDecoder file = RecordDecoder.open(source(bytes))) {
            ParallelScan.run(file, 2, batch -> new BatchWorker() {
                @Override
                public void process(RecordDecoder records) throws IOException {
                    while (records.nextKey()) {
                        names.add(records.key().toString());
                    }
                }

                @Override
                public void commit() {}
            });
        }
    }

    @Test
    void theZerosThatASoundFileCanHaveAreNoBlock() throws IOException {
        RdbBuilder file = RdbBuilder.redis(9)
                .key(0, "empty")
                .str("")
                .key(0, "")
                .str("")
                .key(0, "\0\0")
                .str("\0".repeat(99));
        file.selectDb(1).key(21, "stream").raw(new byte[10]).key(0, "").str("");
        file.selectDb(2).key(64, "cron").raw(new byte[19]).key(0, "").str("");
        file.selectDb(3)
                .key(5, "scores")
                .len(2)
                .str("")
                .f64(0)
                .str("a")
                .f64(0)
                .key(1, "list")
                .len(22)
                .str("a")
                .raw(new byte[21]);
        List<String> names = new ArrayList<>();
        readNames(file.endWithZeroChecksum(), names);
        assertThat(names).containsExactly("empty", "", "\\x00\\x00", "stream", "", "cron", "", "scores", "list");
    }
}
