package io.rdbkit.inspector.text.imports;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.FileRecord;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;

/**
 * Drafts a set, a sorted set or a hash. Its best encoding is known only after its last element, so it is first
 * written as plain rows, and read back from those if another encoding suits it.
 */
final class CollectionImport {

    private final ElementInput element;
    private final RepeatFinder repeats;
    private final Draft plain;
    private final CompactCollection compact = new CompactCollection();

    /** For a hash, a position and a time for each field that expires. Otherwise KeyDB's records for the members. */
    private final Section expiries;

    private long earliest;
    private long latest;

    CollectionImport(Workspace workspace, ElementInput element, RepeatFinder repeats, Draft scratch) {
        this.element = element;
        this.repeats = repeats;
        plain = scratch;
        expiries = workspace.newSection();
    }

    static void refuseEmpty(long count, JsonInput in) throws RdbException {
        if (count == 0) {
            throw in.error("at least one element", "none")
                    .advise("Servers have no empty collections. Remove the key instead.");
        }
    }

    void read(ValueType type, JsonInput in, Draft draft) throws IOException {
        long longest = readRows(type, in, draft.body);
        long count = draft.body.count;
        refuseEmpty(count, in);
        repeats.check(in, type == ValueType.HASH ? "field" : "member");
        StoredType rows =
                type == ValueType.HASH ? StoredType.HASH : type == ValueType.SET ? StoredType.SET : StoredType.ZSET;
        boolean expires = expiries.count > 0;
        boolean suitsRedis = !expires || (earliest > 0 && latest <= Limits.MAX_REDIS_FIELD_EXPIRY);
        if (expires && type != ValueType.HASH) {
            draft.setCounted(rows);
            draft.dialect = Dialect.KEYDB;
            expiries.moveTo(draft.body.out);
        } else if (suitsRedis && CompactCollection.mayHold(type, count, longest)) {
            draft.setCounted(rows);
            compact.pack(draft, new FieldExpiries(expiries));
        } else if (expires) {
            writeExpiringHash(suitsRedis, draft);
        } else {
            draft.setCounted(rows);
        }
    }

    /** Returns the length of the longest string. */
    private long readRows(ValueType type, JsonInput in, Section rows) throws IOException {
        long longest = 0;
        earliest = Long.MAX_VALUE;
        latest = Long.MIN_VALUE;
        expiries.clear();
        for (element.begin(type, in); element.next(in); ) {
            if (element.expiresAtMillis != KeyHeader.NO_EXPIRY) {
                addExpiry(type, rows.count);
            }
            repeats.add(element.member);
            element.member.writeTo(rows.add());
            longest = Math.max(longest, element.member.length());
            if (type == ValueType.HASH) {
                element.value.writeTo(rows.out);
                longest = Math.max(longest, element.value.length());
            } else if (type == ValueType.SORTED_SET) {
                rows.out.writeLongLe(Double.doubleToRawLongBits(element.score));
            }
        }
        return longest;
    }

    private void addExpiry(ValueType type, long position) throws IOException {
        earliest = Math.min(earliest, element.expiresAtMillis);
        latest = Math.max(latest, element.expiresAtMillis);
        if (type == ValueType.HASH) {
            FieldExpiries.add(expiries, position, element.expiresAtMillis);
            return;
        }
        RdbOutput out = expiries.add();
        out.writeByte(Opcode.AUX);
        out.writeString(FileRecord.KEYDB_MEMBER);
        element.member.writeTo(out);
        out.writeByte(Opcode.AUX);
        out.writeString(FileRecord.KEYDB_MEMBER_EXPIRY);
        out.writeInteger(element.expiresAtMillis);
    }

    private void writeExpiringHash(boolean suitsRedis, Draft draft) throws IOException {
        plain.clear();
        plain.setType(StoredType.HASH);
        draft.body.moveCountedTo(plain.body.out);
        FieldExpiries times = new FieldExpiries(expiries);
        for (Elements fields = plain.openValue().elements(); fields.next(); ) {
            long expiry = times.next();
            RdbOutput out = draft.body.add();
            if (suitsRedis) {
                out.writeLength(expiry == KeyHeader.NO_EXPIRY ? 0 : expiry - earliest + 1);
            }
            out.writeString(fields.member());
            out.writeString(fields.value());
            if (!suitsRedis) {
                out.writeLongLe(expiry);
            }
        }
        plain.clear();
        if (suitsRedis) {
            draft.lead.out.writeLongLe(earliest);
        }
        draft.setCounted(suitsRedis ? StoredType.HASH_EXPIRING : StoredType.VALKEY_HASH_EXPIRING);
    }
}
