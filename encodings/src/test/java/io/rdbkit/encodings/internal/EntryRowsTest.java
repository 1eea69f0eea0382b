package io.rdbkit.encodings.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.rdbkit.encodings.EncodingException;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.ListpackCursor;
import io.rdbkit.encodings.ZiplistCursor;
import io.rdbkit.fixtures.RdbBuilder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EntryRowsTest {
    private final Random random = new Random(4);
    private final EntryRows rows = new EntryRows();

    /** Verification trusts the rows, so they must never pass what a cursor refuses. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void withAnyByteChangedItGivesUpOrAgreesWithTheCursor(boolean isZiplist) {
        EntryCursor cursor = isZiplist ? new ZiplistCursor() : new ListpackCursor();
        int accepted = 0;
        for (int round = 0; round < 25; round++) {
            Object[] entries =
                    Stream.generate(this::entry).limit(1 + random.nextInt(6)).toArray();
            byte[] packed = isZiplist ? RdbBuilder.ziplist(entries) : RdbBuilder.listpack(entries);
            byte[] padded = new byte[3 + packed.length + EntryRows.MAX_LENGTH];
            random.nextBytes(padded);
            System.arraycopy(packed, 0, padded, 3, packed.length);
            assertThat(agrees(cursor, padded, packed.length)).isTrue();
            for (int at = 3; at < 3 + packed.length; at++) {
                for (int step = 0; step < 256; step++) {
                    padded[at]++;
                    accepted += agrees(cursor, padded, packed.length) ? 1 : 0;
                }
            }
        }
        assertThat(accepted).isGreaterThan(10_000);
    }

    private Object entry() {
        return random.nextBoolean()
                ? (Object) (random.nextLong() >> (8 * random.nextInt(8) + random.nextInt(8)))
                : "s".repeat(random.nextInt(25));
    }

    /** Returns false if the rows give up. */
    private boolean agrees(EntryCursor cursor, byte[] array, int length) {
        try {
            cursor.reset(array, 3, length);
        } catch (EncodingException e) {
            return false;
        }
        if (!rows.read(cursor, 3, length)) {
            return false;
        }
        ByteBuffer expected = ByteBuffer.allocate(32 * rows.count()).order(ByteOrder.LITTLE_ENDIAN);
        for (int start = 0; cursor.next(); start += 32) {
            expected.putLong(start, cursor.isInteger() ? -1 : cursor.dataLength());
            if (cursor.isInteger()) {
                expected.putLong(start + 8, cursor.integer());
            } else {
                expected.put(start + 8, array, cursor.dataOffset(), cursor.dataLength());
            }
        }
        assertEquals(expected.asLongBuffer(), LongBuffer.wrap(rows.words(), 0, 4 * rows.count()));
        return true;
    }
}
