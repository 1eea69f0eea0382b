package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.target.Expiries;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.FileRecord;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.ValueReader;
import java.io.IOException;

/**
 * Collections that are rebuilt element by element: those with expiries in a form that the target lacks, and template
 * hashes. The new type and its header depend on the elements, so they are read more than once.
 */
final class ExpiringRewriter {

    /** What KeyDB writes for a key with no time stamp. It tells readers to look for member expiries. */
    private static final String NO_KEYDB_TIME_STAMP = "18446744073709551615";

    private final KeyWriter key;
    private final PlainRows rows;
    private final Expiries policy;

    private long count;
    private long expiringCount;
    private long earliest;
    private long latest;

    ExpiringRewriter(KeyWriter key, PlainRows rows) {
        this.key = key;
        this.rows = rows;
        policy = key.plan.expiries;
    }

    void rewrite(ValueType type, ValueReader value) throws IOException {
        value.hold();
        long dropped = survey(value.elements());
        value.rewind();
        key.tally.note(Note.EXPIRED_ELEMENTS, dropped);
        if (count == 0) {
            key.tally.note(dropped > 0 ? Note.EXPIRED_KEYS : Note.EMPTY_COLLECTIONS, 1);
        } else if (expiringCount == 0 || !key.rules.keepsExpiries(type, key.in().key(), expiringCount, latest)) {
            write(type, rows.typeFor(type), value.elements());
        } else if (key.abilities.target().dialect() == Dialect.KEYDB) {
            writeForKeyDb(type, value);
        } else {

            write(
                    type,
                    key.abilities.firstOf(StoredType.HASH_EXPIRING, StoredType.VALKEY_HASH_EXPIRING),
                    value.elements());
        }
    }

    /** Returns how many elements the policy drops. */
    private long survey(Elements elements) throws IOException {
        long dropped = 0;
        count = 0;
        expiringCount = 0;
        earliest = Limits.MAX_REDIS_FIELD_EXPIRY;
        latest = KeyHeader.NO_EXPIRY;
        while (elements.next()) {
            if (policy.drops(elements.expiresAtMillis())) {
                dropped++;
                continue;
            }
            count++;
            long expiry = expiryOf(elements);
            if (expiry != KeyHeader.NO_EXPIRY) {
                expiringCount++;
                earliest = Math.min(earliest, expiry);
                latest = Math.max(latest, expiry);
            }
        }
        return dropped;
    }

    /** Redis reads 0 as no expiry, so any time up to then becomes 1, which is just as past. */
    private long expiryOf(Elements element) throws IOException {
        long expiry = policy.apply(element.expiresAtMillis());
        return expiry == KeyHeader.NO_EXPIRY ? expiry : Math.max(expiry, 1);
    }

    private void write(ValueType type, StoredType to, Elements elements) throws IOException {
        RdbOutput out = key.begin(to);
        if (to == StoredType.HASH_EXPIRING) {
            out.writeLongLe(earliest);
        }
        out.writeLength(count);
        while (nextKept(elements)) {
            if (to == rows.typeFor(type)) {
                rows.writeRow(type, elements, out);
            } else {
                out.writeExpiringField(to, elements, expiryOf(elements), earliest);
            }
        }
    }

    private void writeForKeyDb(ValueType type, ValueReader value) throws IOException {
        RdbOutput out = key.select();
        out.beginAux(FileRecord.KEYDB_TIME_STAMP).writeString(NO_KEYDB_TIME_STAMP);
        write(type, rows.typeFor(type), value.elements());
        value.rewind();
        for (Elements elements = value.elements(); nextKept(elements); ) {
            if (expiryOf(elements) != KeyHeader.NO_EXPIRY) {
                out.writeKeyDbExpiry(elements.member(), expiryOf(elements));
            }
        }
    }

    private boolean nextKept(Elements elements) throws IOException {
        while (elements.next()) {
            if (!policy.drops(elements.expiresAtMillis())) {
                return true;
            }
        }
        return false;
    }
}
