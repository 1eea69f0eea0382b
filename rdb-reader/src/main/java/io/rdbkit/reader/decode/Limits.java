package io.rdbkit.reader.decode;

import io.rdbkit.reader.RdbException;

/** What the decoders refuse or keep out of memory. Every refusal is above what a server writes. */
public final class Limits {
    /** The longest string that is held whole: a key, a packed node, an aux field or a function library. */
    public static final int MAX_HELD_BYTES = Integer.MAX_VALUE - 64;

    /** An element longer than this waits in a temporary file instead of the heap. */
    public static final int MAX_ELEMENT_BYTES_IN_MEMORY = 1 << 20;

    /** Servers keep a database's number in a signed 32-bit integer. */
    public static final int MAX_DATABASE = Integer.MAX_VALUE;

    /** How many databases a server has unless it is configured otherwise. */
    public static final int DEFAULT_DATABASE_COUNT = 16;

    /** How many slots a cluster has. */
    public static final int SLOT_COUNT = 16384;

    /** Servers allow a handful of metadata classes on a key. */
    public static final int MAX_METADATA_CLASSES = 64;

    /** The heap for each thing that is gathered whole from many fields, such as a file's hash templates. */
    static final long MAX_GATHERED_BYTES =
            Math.min(MAX_HELD_BYTES / 2, Runtime.getRuntime().maxMemory() / 8);

    /** Redis keeps a field's expiry in 48 bits. Valkey and KeyDB can store later ones. */
    public static final long MAX_REDIS_FIELD_EXPIRY = (1L << 48) - 1;

    private Limits() {}

    /** Refuses what is gathered from {@code offset} on before it can fill the heap. */
    static void checkGathered(long byteCount, String what, RdbInput in, long offset) throws RdbException {
        if (byteCount > MAX_GATHERED_BYTES) {
            throw in.error(
                            RdbException.Kind.LIMIT,
                            offset,
                            what + " within " + (MAX_GATHERED_BYTES >> 20) + " MiB of heap",
                            "more")
                    .advise("If the file is sound, give Java more memory, as in JAVA_OPTS=-Xmx4g.");
        }
    }
}
