package io.rdbkit.spark.table;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbReader;
import java.util.Arrays;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The key that a reader stands on, with what has been learnt of it and of its file. Columns read from here. */
final class CurrentKey {
    final UTF8String file;
    final RdbReader reader;
    final DecodedValue value;

    @Nullable
    Long savedAtMillis;

    long endOffset;

    CurrentKey(String file, RdbReader reader, DecodedValue value) {
        this.file = UTF8String.fromString(file);
        this.reader = reader;
        this.value = value;
    }

    byte[] keyBytes() {
        ByteView key = reader.key();
        return Arrays.copyOfRange(key.array(), key.offset(), key.offset() + (int) key.length());
    }

    /** The key as {@link Bytes#toString()} gives it: always valid UTF-8, inert in a terminal, and never ambiguous. */
    UTF8String keyText() {
        byte[] key = keyBytes();
        for (byte b : key) {
            if (b < ' ' || b > '~' || b == '\\') {
                return UTF8String.fromString(Bytes.of(key).toString());
            }
        }
        return UTF8String.fromBytes(key);
    }
}
