package io.rdbkit.reader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.Contents;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.BatchWorker;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CorpusTest {
    static List<Dump> dumps() {
        return Dumps.sound();
    }

    @ParameterizedTest
    @MethodSource("dumps")
    void readsWhatARealServerSaw(Dump dump) throws IOException {
        Contents read = ReadContents.of(Source.of(dump.path()));
        if (dump.expected().isEmpty()) {
            // No server could tell the contents, so the checksum is the judge of the framing.
            try (RdbReader reader = RdbReader.open(dump.path())) {
                long keys = 0;
                while (reader.nextKey()) {
                    keys++;
                }
                assertThat(read.records().stream()
                                .filter(r -> r.containsKey("key"))
                                .count())
                        .isEqualTo(keys);
            }
            return;
        }
        Contents expected = dump.expected().get().edit(record -> record.remove("stream_counters"));
        (dump.isPublic() ? withoutExpired(read) : read).assertSameAs(expected, dump.leniencies());
    }

    private static Contents withoutExpired(Contents contents) {
        long now = System.currentTimeMillis();
        return contents.filter(record -> !(record.get("expires_at") instanceof Long at && at < now));
    }

    @ParameterizedTest
    @ValueSource(strings = {"redis-2.4/basic", "redis-6.2/basic", "redis-8.8/streams", "keydb/member-expiry"})
    void readsTheSameWhenBytesArriveOneAtATime(String name) throws IOException {
        byte[] file = Dumps.named(name).bytes();
        InputStream trickle = new ByteArrayInputStream(file) {
            @Override
            public synchronized int read(byte[] target, int offset, int length) {
                return super.read(target, offset, Math.min(length, 1));
            }
        };
        ReadContents.of(Source.of(trickle, name)).assertSameAs(ReadContents.of(file));
    }

    @ParameterizedTest
    @MethodSource("dumps")
    void aParallelScanSeesEveryRecordOnceAndInOrder(Dump dump) throws IOException {
        List<Map<String, Object>> all = new ArrayList<>();
        try (RecordDecoder file = RecordDecoder.open(Source.of(dump.path()))) {
            ParallelScan.run(file, 3, batch -> new BatchWorker() {
                private final List<Map<String, Object>> records = new ArrayList<>();

                @Override
                public void process(RecordDecoder reader) throws IOException {
                    ReadContents.collect(reader, records);
                }

                @Override
                public void commit() {
                    all.addAll(records);
                    records.clear();
                }
            });
        }
        Contents.of(all).assertSameAs(ReadContents.of(Source.of(dump.path())));
    }

    @Test
    void refusesTheDumpsThatMustBeRefused() {
        for (Dump dump : Dumps.all().stream().filter(Dump::mustBeRefused).toList()) {
            assertThatThrownBy(() -> ReadContents.of(dump.bytes()), dump.name()).isInstanceOf(RdbException.class);
        }
        assertThatThrownBy(() -> ReadContents.of(RdbBuilder.redis(9).endWithWrongChecksum()))
                .isInstanceOf(RdbException.class);
    }
}
