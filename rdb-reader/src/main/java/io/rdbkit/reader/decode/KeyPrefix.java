package io.rdbkit.reader.decode;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.ModuleType;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.buffer.BulkOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What the opcodes before a key say about it. Other records may come between them and the key. */
public final class KeyPrefix {
    /**
     * A module's data about one key.
     *
     * @param classSpec four characters of name, five bits of version and three of flags
     * @param stored the module's values as the file has them, with their end tag
     */
    public record Metadata(int classSpec, Bytes stored) {
        /** The name under which the module registered the class, such as {@code META-KMT1}. */
        public String name() {
            return "META-"
                    + new ModuleType((long) (classSpec >>> 8) << 10).name().substring(5);
        }

        /** Whether a server without the module may skip it. */
        public boolean isOptional() {
            return (classSpec & 1) != 0;
        }

        /** Reports each of the module's numbers and strings, with offsets from the start of {@link #stored}. */
        public void trace(RecordDecoder key, Tracer tracer) throws IOException {
            RdbInput in = new RdbInput(key);
            in.pointAt(stored.toByteArray(), 0, stored.length(), 0);
            in.tracer = tracer;
            try {
                ModuleDecoder.skipFields(in);
            } finally {
                in.closeSpools();
            }
        }
    }

    private static final int DRAGONFLY_STICKY = 1;
    private static final int DRAGONFLY_HAS_MEMCACHED_FLAGS = 2;

    private int opcodeCount;
    private long expiresAtMillis = RdbReader.NO_EXPIRY;
    private boolean expiryInSeconds;
    private long idleSeconds = -1;
    private int frequency = -1;
    private List<Metadata> metadata = List.of();
    private boolean hasMetadataRecord;
    private long metadataByteCount;
    private int memcachedFlags;
    private boolean hasVendorHint;

    KeyPrefix() {}

    void clear() {
        if (opcodeCount > 0) {
            opcodeCount = 0;
            expiresAtMillis = RdbReader.NO_EXPIRY;
            expiryInSeconds = false;
            idleSeconds = -1;
            frequency = -1;
            metadata = List.of();
            hasMetadataRecord = false;
            memcachedFlags = 0;
            hasVendorHint = false;
        }
    }

    /** Reads the opcode's body and returns true, or returns false if it is not a prefix in this dialect. */
    boolean read(int opcode, RdbInput in, Dialect dialect) throws IOException {
        if (opcode == Opcode.EXPIRY_MILLIS) {
            expiresAtMillis = in.readLongLe("expiry in milliseconds");
            expiryInSeconds = false;
        } else if (opcode == Opcode.EXPIRY_SECONDS) {
            expiresAtMillis = in.readIntLe("expiry in seconds") * 1000L;
            expiryInSeconds = true;
        } else if (opcode == Opcode.IDLE) {
            idleSeconds = in.readCount("idle seconds");
        } else if (opcode == Opcode.FREQUENCY) {
            frequency = in.readByte("frequency");
        } else if (opcode == Opcode.KEY_METADATA && dialect == Dialect.REDIS) {
            hasMetadataRecord = true;
            readMetadata(in);
        } else if (opcode == Opcode.ENTERPRISE_LRU && dialect == Dialect.REDIS) {
            in.readLength("Redis Enterprise LRU");
            hasVendorHint = true;
        } else if (opcode == Opcode.DRAGONFLY_KEY_FLAGS && dialect == Dialect.DRAGONFLY) {
            int flags = in.readIntLe("key flags");
            hasVendorHint |= (flags & DRAGONFLY_STICKY) != 0;
            memcachedFlags = (flags & DRAGONFLY_HAS_MEMCACHED_FLAGS) != 0 ? in.readIntLe("memcached flags") : 0;
        } else {
            return false;
        }
        opcodeCount++;
        return true;
    }

    private void readMetadata(RdbInput in) throws IOException {
        long start = in.offset();
        long count = in.readCount("metadata class count");
        if (count > Limits.MAX_METADATA_CLASSES - metadata.size()) {
            throw in.error(
                    RdbException.Kind.LIMIT,
                    start,
                    "at most " + Limits.MAX_METADATA_CLASSES + " metadata classes",
                    Long.toString(count));
        }
        if (metadata.isEmpty()) {
            metadataByteCount = 0;
        }
        metadata = new ArrayList<>(metadata);
        for (; count > 0; count--) {
            int classSpec = in.readIntLe("metadata class");
            ByteArrayOutputStream stored = new ByteArrayOutputStream();
            in.beginTap(new BulkOutputStream() {
                @Override
                public void write(byte[] bytes, int offset, int length) throws IOException {
                    metadataByteCount += length;
                    Limits.checkGathered(metadataByteCount, "a key's metadata", in, start);
                    stored.write(bytes, offset, length);
                }
            });
            ModuleDecoder.skipFields(in);
            in.endTap();
            metadata.add(new Metadata(classSpec, Bytes.of(stored.toByteArray())));
        }
    }

    /** Gives the key another expiry, or none. */
    public void setExpiry(long millis) {
        if (millis != expiresAtMillis) {
            opcodeCount += expiresAtMillis == RdbReader.NO_EXPIRY ? 1 : millis == RdbReader.NO_EXPIRY ? -1 : 0;
            expiresAtMillis = millis;
            expiryInSeconds = false;
        }
    }

    void addVendorHint() {
        hasVendorHint = true;
        opcodeCount++;
    }

    public boolean isEmpty() {
        return opcodeCount == 0;
    }

    /** Whether there is nothing, or just an expiry in milliseconds: a prefix that every server reads. */
    public boolean isPlain() {
        return opcodeCount == 0 || (opcodeCount == 1 && expiresAtMillis != RdbReader.NO_EXPIRY && !expiryInSeconds);
    }

    public long expiresAtMillis() {
        return expiresAtMillis;
    }

    public boolean isExpiryInSeconds() {
        return expiryInSeconds;
    }

    /** -1 if there is none. */
    public long idleSeconds() {
        return idleSeconds;
    }

    /** -1 if there is none. */
    public int frequency() {
        return frequency;
    }

    public List<Metadata> metadata() {
        return metadata;
    }

    /** Whether there is a record for {@link #metadata()}, even one with no class in it. */
    public boolean hasMetadataRecord() {
        return hasMetadataRecord;
    }

    /** The flags that a memcached client stored with a Dragonfly key, or 0. */
    public int memcachedFlags() {
        return memcachedFlags;
    }

    /** Whether there is bookkeeping that only one vendor's server uses, such as KeyDB's time stamp. */
    public boolean hasVendorHint() {
        return hasVendorHint;
    }
}
