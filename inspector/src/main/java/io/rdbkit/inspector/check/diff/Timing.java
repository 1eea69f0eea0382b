package io.rdbkit.inspector.check.diff;

import io.rdbkit.inspector.DiffOptions;
import io.rdbkit.reader.KeyHeader;
import java.time.Instant;

/** What a comparison makes of the expiries that a view gives: it may leave out what has expired, or compare none. */
public record Timing(long timeMillis, boolean comparesExpiries) {
    /** Nothing counts as expired, and every expiry is compared. */
    static final Timing NONE = new Timing(Long.MIN_VALUE, true);

    public static Timing of(DiffOptions options) {
        return new Timing(options.time().map(Instant::toEpochMilli).orElse(Long.MIN_VALUE), !options.ignoresExpiries());
    }

    boolean isAlive(long expiresAtMillis) {
        return expiresAtMillis == KeyHeader.NO_EXPIRY || expiresAtMillis > timeMillis || timeMillis == Long.MIN_VALUE;
    }

    long compared(long expiresAtMillis) {
        return comparesExpiries ? expiresAtMillis : KeyHeader.NO_EXPIRY;
    }
}
