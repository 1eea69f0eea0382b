package io.rdbkit.inspector.check.diff;

import io.rdbkit.inspector.DiffOptions;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.time.Instant;
import java.util.Set;

/** A file as a plain comparison sees it: perhaps without what has expired by some time, or without any expiry. */
public final class TimedView extends View {
    private final long timeMillis;
    private final boolean comparesExpiries;

    public TimedView(DiffOptions options) {
        super(options.filter(), Set.of());
        timeMillis = options.time().map(Instant::toEpochMilli).orElse(Long.MIN_VALUE);
        comparesExpiries = !options.ignoresExpiries();
    }

    @Override
    boolean includesKey(RecordDecoder key) throws IOException {
        return super.includesKey(key) && includesElement(key.expiresAtMillis());
    }

    @Override
    boolean includesRecord(RecordDecoder record) throws IOException {
        return super.includesRecord(record) && (comparesExpiries || record.kind() != RecordKind.MEMBER_EXPIRY);
    }

    @Override
    boolean includesElement(long expiresAtMillis) {
        return expiresAtMillis == KeyHeader.NO_EXPIRY || expiresAtMillis > timeMillis || timeMillis == Long.MIN_VALUE;
    }

    @Override
    long keyExpiry(long stored) {
        return comparesExpiries ? stored : KeyHeader.NO_EXPIRY;
    }

    @Override
    long elementExpiry(ValueType type, long stored) {
        return keyExpiry(stored);
    }
}
