package io.rdbkit.replay.value;

import static io.rdbkit.reader.KeyHeader.NO_EXPIRY;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A hash. {@link #put} leaves a field's expiry as it is. */
public final class HashValue extends NameTable implements Value {
    /** Only the fields that expire, as few hashes have any. */
    private @Nullable NameTable expiries;

    public HashValue() {}

    public long expiresAtMillis(Slice field) {
        Slice time = expiries == null ? null : expiries.get(field);
        return time == null ? NO_EXPIRY : time.getLongLe();
    }

    /** Gives a field that exists an expiry, or with {@code NO_EXPIRY} takes it away. */
    public void setExpiry(Slice field, long expiresAtMillis) {
        if (expiresAtMillis != NO_EXPIRY) {
            if (expiries == null) {
                expiries = new NameTable();
            }
            expiries.replace(expiries.find(field), field, Long.BYTES).putLongLe(expiresAtMillis);
        } else if (expiries != null) {
            expiries.remove(field);
        }
    }

    @Override
    public boolean remove(Slice field) {
        setExpiry(field, NO_EXPIRY);
        return super.remove(field);
    }

    @Override
    boolean isOnlyEntries() {
        return expiries == null;
    }

    @Override
    public ValueType type() {
        return ValueType.HASH;
    }

    @Override
    public void pourInto(ValueSink sink) throws IOException {
        for (long entry = first(); entry != NONE; entry = next(entry)) {
            Slice field = name(entry);
            sink.field(field, value(entry), expiresAtMillis(field));
        }
    }
}
