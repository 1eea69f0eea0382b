package io.rdbkit.live.load;

import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.ValueReader;
import java.io.IOException;

/** Tells which keys have expired. Such a key is never sent, since it would take a live one of its name with it. */
final class Expiry {
    private Expiry() {}

    static boolean mayCome(RecordDecoder key) {
        return key.expiresAtMillis() != KeyHeader.NO_EXPIRY || key.value().mayHaveElementExpiries();
    }

    /** Whether the key, or every one of its fields, has expired. The value stays unread. */
    static boolean hasPassed(RecordDecoder key, long nowMillis) throws IOException {
        if (hasPassed(key.expiresAtMillis(), nowMillis)) {
            return true;
        }
        ValueReader value = key.value();
        if (!value.mayHaveElementExpiries()) {
            return false;
        }
        value.hold();
        boolean hasLiveElement = false;
        for (Elements elements = value.elements(); !hasLiveElement && elements.next(); ) {
            hasLiveElement = !hasPassed(elements.expiresAtMillis(), nowMillis);
        }
        value.rewind();
        return !hasLiveElement;
    }

    private static boolean hasPassed(long expiresAtMillis, long nowMillis) {
        return expiresAtMillis != KeyHeader.NO_EXPIRY && expiresAtMillis <= nowMillis;
    }
}
