package io.rdbkit.converter.encode;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.StoredType;
import java.io.DataInputStream;
import java.io.IOException;

/**
 * Encodes a set, a sorted set or a hash. Its best encoding is known only after its last element, so it is held in
 * memory while it may yet be packed, and from then on written as plain rows.
 */
final class CollectionEncoder {
    private final Draft draft;
    private final SmallCollection small = new SmallCollection();

    /** For a hash, a position and a time for each field that expires. Otherwise KeyDB's records for the members. */
    private final Section expiries;

    private ValueType type = ValueType.SET;
    private boolean isSmall;
    private long count;
    private long earliest;
    private long latest;

    CollectionEncoder(Draft draft) {
        this.draft = draft;
        expiries = draft.newSection();
    }

    void begin(ValueType collectionType) {
        type = collectionType;
        small.begin(type);
        isSmall = true;
        count = 0;
        earliest = Long.MAX_VALUE;
        latest = Long.MIN_VALUE;
    }

    /** Only a hash uses the value, and only a sorted set the score. */
    void add(ByteView member, ByteView value, double score, long expiresAtMillis) throws IOException {
        // Valkey aborts on a field that expired before 1970. The first millisecond after that is just as past.
        long expiry = expiresAtMillis < KeyHeader.NO_EXPIRY ? 1 : expiresAtMillis;
        if (expiry != KeyHeader.NO_EXPIRY) {
            addExpiry(member, expiry);
        }
        count++;
        long number = type == ValueType.HASH ? expiry : Double.doubleToRawLongBits(score);
        if (isSmall) {
            if (small.offer(member, value, number)) {
                return;
            }
            isSmall = false;
            small.moveTo(draft.body);
        }
        RdbOutput out = draft.body.add();
        out.writeString(member);
        if (type == ValueType.HASH) {
            out.writeString(value);
        } else if (type == ValueType.SORTED_SET) {
            out.writeLongLe(number);
        }
    }

    private void addExpiry(ByteView member, long expiry) throws IOException {
        earliest = Math.min(earliest, expiry);
        latest = Math.max(latest, expiry);
        if (type == ValueType.HASH) {
            expiries.add().writeLongBe(count);
            expiries.out.writeLongBe(expiry);
        } else {
            expiries.add().writeKeyDbExpiry(member, expiry);
        }
    }

    void end() throws IOException {
        boolean expires = expiries.count() > 0;
        boolean suitsRedis =
                !expires || (type == ValueType.HASH && earliest > 0 && latest <= Limits.MAX_REDIS_FIELD_EXPIRY);
        if (!(isSmall && suitsRedis && small.packInto(draft))) {
            small.moveTo(draft.body);
            if (expires && type == ValueType.HASH) {
                addFieldExpiries(suitsRedis ? StoredType.HASH_EXPIRING : StoredType.VALKEY_HASH_EXPIRING);
            } else {
                endRows();
            }
        }
        expiries.close();
    }

    private void endRows() throws IOException {
        draft.setCounted(
                type == ValueType.HASH ? StoredType.HASH : type == ValueType.SET ? StoredType.SET : StoredType.ZSET);
        if (expiries.count() > 0) {
            draft.dialect = Dialect.KEYDB;
            expiries.moveTo(draft.body.out);
        }
    }

    /** Writes the rows again, since each needs a place for an expiry, and Redis counts those from the earliest. */
    private void addFieldExpiries(StoredType form) throws IOException {
        Elements rows = draft.reread(StoredType.HASH, draft.body).elements();
        DataInputStream times = expiries.openNumbers();
        long timesLeft = expiries.count();
        long nextExpiring = times.readLong();
        for (long position = 0; rows.next(); position++) {
            long expiry = KeyHeader.NO_EXPIRY;
            if (position == nextExpiring) {
                expiry = times.readLong();
                nextExpiring = --timesLeft > 0 ? times.readLong() : -1;
            }
            draft.body.add().writeExpiringField(form, rows, expiry, earliest);
        }
        if (form == StoredType.HASH_EXPIRING) {
            draft.lead.out.writeLongLe(earliest);
        }
        draft.setCounted(form);
    }
}
