package io.rdbkit.converter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.rdbkit.encodings.Lzf;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.Batch;
import io.rdbkit.reader.scan.BatchWorker;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A file of many batches, with runs of plain strings and with records too large for a batch. */
class BatchingTest {
    private static final byte[] INPUT = build();

    @TempDir
    Path folder;

    private static byte[] build() {
        Random random = new Random(11);
        RdbBuilder file = RdbBuilder.redis(9);
        for (int run = 0; run < 6; run++) {
            file.selectDb(run % 3);
            for (int i = 0; i < 20_000; i++) {
                String key = "key:" + run + ":" + i;
                if (run % 2 == 0) {
                    (i % 3 == 0 ? file.expiresAtMillis(i % 2 == 0 ? 1 : 4102444800000L) : file)
                            .key(0, key)
                            .str("value of " + key + key);
                } else {
                    file.key(13, key)
                            .str(RdbBuilder.ziplist("number", random.nextInt(), "text", key.repeat(random.nextInt(4))));
                }
            }
            int nodes = run == 3 ? 1200 : run * 20;
            file.key(14, "list:" + run).len(nodes + 1);
            for (int node = 0; node <= nodes; node++) {
                byte[] element = new byte[8000];
                random.nextBytes(element);
                file.str(RdbBuilder.ziplist(element, node));
            }
        }
        return file.end();
    }

    @Test
    @Tag("server")
    void theOutputDoesNotDependOnTheThreadsAndAServerLoadsIt() throws IOException {
        Converted single = Converted.of(INPUT, ConvertOptions.defaults().withThreads(1));
        assertThat(single.report().keysWritten()).isEqualTo(120_006);
        for (int threads : new int[] {2, 5, 64}) {
            Converted parallel = Converted.of(INPUT, ConvertOptions.defaults().withThreads(threads));
            assertThat(Arrays.mismatch(parallel.bytes(), single.bytes())).isEqualTo(-1);
            assertThat(parallel.report()).isEqualTo(single.report());
        }
        try (RedisServer original = RedisServer.load("redis-7.0", Files.write(folder.resolve("in.rdb"), INPUT));
                RedisServer converted = single.loadIn("redis-7.0", folder)) {
            assertThat(converted.text("DEBUG", "DIGEST")).isEqualTo(original.text("DEBUG", "DIGEST"));
        }
    }

    @Test
    void whatIsLargeOnlyOnceExpandedIsLeftToOneWorker() throws IOException {
        byte[] ziplist = RdbBuilder.ziplist((Object) new byte[9_000_000]);
        byte[] stored = new byte[Lzf.maxCompressedLength(ziplist.length)];
        stored = Arrays.copyOf(stored, new Lzf().compress(ziplist, 0, ziplist.length, stored, 0));
        RdbBuilder file = RdbBuilder.redis(9);
        for (int i = 0; i < 12; i++) {
            file.key(0, "filler" + i)
                    .str(new byte[200_000])
                    .key(10, "list" + i)
                    .u8(0xC3)
                    .len(stored.length)
                    .len(ziplist.length)
                    .raw(stored);
        }
        Set<Batch> takers = ConcurrentHashMap.newKeySet();
        try (RecordDecoder decoder = RecordDecoder.open(Converted.source(file.end()))) {
            ParallelScan.<BatchWorker>run(decoder, 4, batch -> records -> {
                while (records.nextKey()) {
                    if (records.type() == ValueType.LIST) {
                        assertThat(records).isSameAs(decoder);
                        takers.add(batch);
                    }
                }
            });
        }
        assertThat(takers).hasSize(1);
    }

    @Test
    void theFirstDamageInTheFileIsTheOneReported() {
        byte[] damaged = INPUT.clone();
        String text = Latin1.text(damaged);
        for (String key : List.of("key:1:19000", "key:1:9000", "key:5:1")) {
            damaged[text.indexOf("number", text.indexOf(key)) - 1] = (byte) 0xC7;
        }
        for (int threads : new int[] {1, 4}) {
            RdbException damage = catchThrowableOfType(
                    RdbException.class,
                    () -> Converted.of(damaged, ConvertOptions.defaults().withThreads(threads)));
            assertThat(damage.key()).contains(Bytes.of("key:1:9000"));
            assertThat(damage.database()).hasValue(1);
            assertThat(damage.offsetInValue()).hasValue(11);
        }
    }

    @Test
    void aChangedByteInAValueThatIsOnlyCopiedFailsTheChecksum() {
        byte[] damaged = INPUT.clone();
        damaged[Latin1.text(damaged).indexOf("value of key:2:15000")] ^= 1;
        assertThat(catchThrowableOfType(RdbException.class, () -> Converted.of(damaged, "7.0"))
                        .kind())
                .isEqualTo(RdbException.Kind.WRONG_CHECKSUM);
    }
}
