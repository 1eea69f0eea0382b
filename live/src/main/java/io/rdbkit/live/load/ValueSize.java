package io.rdbkit.live.load;

import io.rdbkit.reader.StreamCursor;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;

/**
 * The command that measures a value, and what it should answer. A full server may evict a value that is half built, and
 * the commands that follow then start it anew without an error. Only its size shows that.
 */
record ValueSize(String command, long expected) {
    /** Reads the value of a key that plain commands can build, and that has no expiring elements. */
    static ValueSize of(RecordDecoder key) throws IOException {
        return switch (key.type()) {
            case STRING -> new ValueSize("STRLEN", key.value().peekStringLength());
            case LIST -> new ValueSize("LLEN", countElements(key));
            case SET -> new ValueSize("SCARD", countElements(key));
            case SORTED_SET -> new ValueSize("ZCARD", countElements(key));
            case HASH -> new ValueSize("HLEN", countElements(key));
            case ARRAY -> new ValueSize("ARCOUNT", countElements(key));
            case STREAM -> new ValueSize("XLEN", countEntries(key));
            default -> throw new IllegalArgumentException(key.type().label());
        };
    }

    private static long countElements(RecordDecoder key) throws IOException {
        long count = 0;
        for (Elements elements = key.elements(); elements.next(); ) {
            count++;
        }
        return count;
    }

    private static long countEntries(RecordDecoder key) throws IOException {
        long count = 0;
        for (StreamCursor stream = key.stream(); stream.nextEntry(); ) {
            count++;
        }
        return count;
    }
}
