package io.rdbkit.reader.decode;

/** What the decoders refuse or keep out of memory. Every refusal is above what a server writes. */
public final class Limits {
    /** The longest string that is held whole: a key, a packed node, an aux field or a function library. */
    public static final int MAX_HELD_BYTES = Integer.MAX_VALUE - 64;

    /** An element longer than this waits in a temporary file instead of the heap. */
    public static final int MAX_ELEMENT_BYTES_IN_MEMORY = 1 << 20;

    /** Servers keep a database's number in a signed 32-bit integer. */
    public static final int MAX_DATABASE = Integer.MAX_VALUE;

    /** Servers allow a handful of metadata classes on a key. */
    public static final int MAX_METADATA_CLASSES = 64;

    private Limits() {}
}
