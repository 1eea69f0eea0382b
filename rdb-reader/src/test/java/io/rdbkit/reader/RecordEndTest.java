package io.rdbkit.reader;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordEndTest {
    @ParameterizedTest
    @ValueSource(strings = {"redis-6.2/basic", "redis-8.8/streams", "keydb/member-expiry"})
    void aRecordEndsWhereTheNextStartsHoweverMuchOfItWasRead(String name) throws IOException {
        try (RdbReader reader = RdbReader.open(Dumps.named(name).path())) {
            long end = "REDIS0009".length();
            while (reader.next()) {
                assertThat(reader.offset()).isEqualTo(end);
                if (reader.kind() == RecordKind.KEY && reader.type() == ValueType.HASH) {
                    assertThat(reader.elements().next()).isTrue();
                }
                end = reader.skipRest();
            }
            assertThat(end + 1 + Long.BYTES).isEqualTo(reader.ending().snapshotByteCount());
        }
    }
}
