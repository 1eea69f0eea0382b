package io.rdbkit.converter.rewrite;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.report.LossRules;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The key that is being rewritten. Its header is written only once its value's new type is known. */
final class KeyWriter {

    final Plan plan;
    final Abilities abilities;
    final Tally tally;
    final Modules modules;
    final LossRules rules;
    final @Nullable Lzf lzf;
    private final Losses losses;

    private @Nullable RecordDecoder in;
    private @Nullable PartBuffer part;
    private @Nullable RdbOutput payload;
    private @Nullable RdbOutput loneRecord;
    private @Nullable StoredType typeInInput;
    private int database;
    private int lastHighDatabase;

    KeyWriter(Plan plan, Tally tally, Losses losses) {
        this.plan = plan;
        this.abilities = plan.abilities;
        this.tally = tally;
        this.losses = losses;
        modules = new Modules(plan, tally);
        rules = new LossRules(abilities, losses);
        lzf = plan.options.usesLzf() ? new Lzf() : null;
    }

    /** An edit may have replaced the value since it was of the type {@code stored}. */
    void pointAt(RecordDecoder key, StoredType stored, PartBuffer destination) {
        typeInInput = stored;
        in = key;
        part = destination;
        database = key.database();
    }

    /** Makes the key go to {@code out} as in a {@code DUMP} payload: with its metadata, but no name or expiry. */
    void pointAtPayload(RecordDecoder key, RdbOutput out) {
        in = key;
        payload = out;
    }

    /** Makes the key go to {@code out} as a record of its own, with no database selected before it. */
    void pointAtRecord(RecordDecoder key, RdbOutput out) {
        in = key;
        loneRecord = out;
    }

    RecordDecoder in() {
        return requireNonNull(in);
    }

    /** A writer for a part of the value that has to wait for its count. */
    RdbOutput writerFor(Spool spool) {
        return new RdbOutput(spool, lzf, abilities.has(Feature.WIDE_LENGTHS));
    }

    void lose(LossKind kind) {
        losses.add(kind, in().key());
    }

    void dropAsEmpty() {
        tally.note(Note.EMPTY_COLLECTIONS, 1);
    }

    /** Writes the key with its unread value as stored. */
    void copy() throws IOException {
        begin(in().storedType()).copy(in().value());
    }

    /** Selects the key's database and returns the output, for records that go before the key's header. */
    RdbOutput select() throws IOException {
        if (loneRecord != null) {
            return loneRecord;
        }
        PartBuffer destination = requireNonNull(part);
        destination.require(database);
        return destination.out;
    }

    /** Writes everything up to the value, and returns the output for that. */
    RdbOutput begin(StoredType type) throws IOException {
        RecordDecoder key = in();
        if (payload != null) {
            writeMetadata(key.prefix().metadata(), payload);
            payload.writeByte(type.code());
            return payload;
        }
        RdbOutput out = select();
        if (!key.prefix().isEmpty()) {
            writePrefix(key.prefix(), out);
        }
        out.writeByte(type.code());
        out.writeString(key.key());
        tally.keysWritten++;
        StoredType from = typeInInput == null ? key.storedType() : typeInInput;
        // A transform's value of another type is no new encoding of the old one.
        if (from.type() == key.type()) {
            tally.countReencoding(from, type);
        }
        if (database >= Limits.DEFAULT_DATABASE_COUNT && database != lastHighDatabase) {
            lastHighDatabase = database;
            tally.name(Note.HIGH_DATABASES, Integer.toString(database));
        }
        tally.note(Note.HIGH_DATABASES, database >= Limits.DEFAULT_DATABASE_COUNT ? 1 : 0);
        return out;
    }

    private void writePrefix(KeyPrefix prefix, RdbOutput out) throws IOException {
        long expiry = prefix.expiresAtMillis();
        if (expiry != KeyHeader.NO_EXPIRY) {
            tally.expiredKeysWritten += expiry < plan.nowMillis ? 1 : 0;
            if (prefix.isExpiryInSeconds()) {
                out.writeByte(Opcode.EXPIRY_SECONDS);
                out.writeIntLe((int) (expiry / 1000));
            } else {
                out.writeByte(Opcode.EXPIRY_MILLIS);
                out.writeLongLe(expiry);
            }
        }
        if (!prefix.isPlain()) {
            writeAccessHints(prefix, out);
            writeMetadata(prefix.metadata(), out);
            tally.note(Note.VENDOR_HINTS, prefix.hasVendorHint() ? 1 : 0);
            if (prefix.memcachedFlags() != 0) {
                rules.keeps(Feature.MEMCACHED_FLAGS, in().key());
            }
        }
    }

    private void writeAccessHints(KeyPrefix prefix, RdbOutput out) throws IOException {
        if (!abilities.has(Feature.ACCESS_HINTS)) {
            tally.note(Note.ACCESS_HINTS, prefix.idleSeconds() >= 0 || prefix.frequency() >= 0 ? 1 : 0);
            return;
        }
        out.writeAccessHints(prefix.idleSeconds(), prefix.frequency());
    }

    private void writeMetadata(List<KeyPrefix.Metadata> kept, RdbOutput out) throws IOException {
        if (kept.isEmpty() || !rules.keeps(Feature.KEY_METADATA, in().key())) {
            return;
        }
        out.writeMetadata(kept);
        for (KeyPrefix.Metadata metadata : kept) {
            if (!metadata.isOptional()) {
                tally.note(Note.MODULE_DATA, metadata.name());
            }
        }
    }
}
