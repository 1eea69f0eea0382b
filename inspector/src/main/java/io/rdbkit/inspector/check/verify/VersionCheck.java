package io.rdbkit.inspector.check.verify;

import io.rdbkit.inspector.VerifyWarning.Kind;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;

/** Warns of records that the servers of the header's version do not know: later ones, and those of forks. */
final class VersionCheck {
    private static final int NEVER = Integer.MAX_VALUE;

    private VersionCheck() {}

    static void checkKey(RecordDecoder record, Warnings warnings) {
        StoredType type = record.storedType();
        boolean isForks = type.owner() == Dialect.KEYDB || type.owner() == Dialect.DRAGONFLY;
        if (isForks || type.sinceVersion() > record.rdbVersion()) {
            warn("value type " + type.code(), record, warnings);
        }
        KeyPrefix prefix = record.prefix();
        if (prefix.isEmpty()) {
            return;
        }
        if (record.rdbVersion() < 3 && prefix.expiresAtMillis() != KeyHeader.NO_EXPIRY && !prefix.isExpiryInSeconds()) {
            warn("an expiry in milliseconds", record, warnings);
        }
        if (record.rdbVersion() < 9 && (prefix.idleSeconds() >= 0 || prefix.frequency() >= 0)) {
            warn("an idle time or frequency", record, warnings);
        }
        if (record.rdbVersion() < 13 && prefix.hasMetadataRecord()) {
            warn("key metadata", record, warnings);
        }
        // KeyDB's hint is an aux field, which other servers pass over.
        if ((prefix.hasVendorHint() && record.dialect() != Dialect.KEYDB) || prefix.memcachedFlags() != 0) {
            warn("one vendor's flags on a key", record, warnings);
        }
    }

    static void checkFileRecord(RecordDecoder record, Warnings warnings) {
        int opcode = record.record().opcode();
        int since = switch (opcode) {
            case Opcode.AUX, Opcode.RESIZE_HINT -> 7;
            case Opcode.MODULE_AUX -> 9;
            case Opcode.FUNCTION -> 10;
            case Opcode.SLOT_INFO -> 12;
            case Opcode.HASH_TEMPLATE -> 15;
            case Opcode.VALKEY_SLOT_IMPORT -> FileHeader.OLDEST_VALKEY_VERSION;
            case Opcode.PRERELEASE_FUNCTION, Opcode.ENTERPRISE_SLOT -> NEVER;
            default -> 1;
        };
        if (since > record.rdbVersion()) {
            warn("record type " + opcode, record, warnings);
        }
    }

    private static void warn(String what, RecordDecoder record, Warnings warnings) {
        warnings.add(
                Kind.TYPE_NEWER_THAN_HEADER,
                what + ", which not all servers that read " + FileHeader.magic(record.rdbVersion()) + " know",
                record);
    }
}
