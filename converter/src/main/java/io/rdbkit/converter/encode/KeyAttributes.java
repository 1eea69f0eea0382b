package io.rdbkit.converter.encode;

import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.List;

/** What a record says about its key besides the name and the value. One object serves for key after key. */
public final class KeyAttributes {
    private static final int HAS_MEMCACHED_FLAGS = 2;

    public int database;
    public long expiresAtMillis = KeyHeader.NO_EXPIRY;

    /** Each of the two access hints is -1 if there is none. */
    public long idleSeconds = -1;

    public int frequency = -1;
    public int memcachedFlags;
    public List<KeyPrefix.Metadata> metadata = List.of();

    public KeyAttributes() {}

    /** Makes these the attributes of a key in database 0 that never expires. */
    public KeyAttributes clear() {
        database = 0;
        expiresAtMillis = KeyHeader.NO_EXPIRY;
        idleSeconds = -1;
        frequency = -1;
        memcachedFlags = 0;
        metadata = List.of();
        return this;
    }

    /** Takes those of the key that the decoder is on. */
    public KeyAttributes copyFrom(RecordDecoder key) {
        KeyPrefix prefix = key.prefix();
        database = key.database();
        expiresAtMillis = prefix.expiresAtMillis();
        idleSeconds = prefix.idleSeconds();
        frequency = prefix.frequency();
        memcachedFlags = prefix.memcachedFlags();
        metadata = prefix.metadata();
        return this;
    }

    /** Writes the opcodes that go before the key's type. */
    public void writePrefix(RdbOutput out) throws IOException {
        if (expiresAtMillis != KeyHeader.NO_EXPIRY) {
            out.writeByte(Opcode.EXPIRY_MILLIS);
            out.writeLongLe(expiresAtMillis);
        }
        out.writeAccessHints(idleSeconds, frequency);
        if (memcachedFlags != 0) {
            out.writeByte(Opcode.DRAGONFLY_KEY_FLAGS);
            out.writeIntLe(HAS_MEMCACHED_FLAGS);
            out.writeIntLe(memcachedFlags);
        }
        if (!metadata.isEmpty()) {
            out.writeMetadata(metadata);
        }
    }
}
