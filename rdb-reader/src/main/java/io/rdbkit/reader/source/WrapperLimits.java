package io.rdbkit.reader.source;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbException.Kind;

/** The limits on wrappers, and the heap that the decompressors of one input may still take. */
final class WrapperLimits {
    /** A zip of a compressed tar of a compressed, {@code VCS}-wrapped snapshot has five. */
    static final int MAX_DEPTH = 6;
    /** What the zstd command allows by default, and twice the dictionary of {@code xz -9}. */
    static final int MAX_WINDOW_BYTES = 128 << 20;
    /** For a tar member's names and attributes, and for a manifest, which are held whole. */
    static final int MAX_METADATA_BYTES = 1 << 20;

    private long heapLeft;

    WrapperLimits() {
        this(Runtime.getRuntime().maxMemory() / 2);
    }

    WrapperLimits(long heapBytes) {
        heapLeft = heapBytes;
    }

    byte[] allocate(Wrapper wrapper, int byteCount) throws RdbException {
        reserve(wrapper, byteCount);
        try {
            return new byte[byteCount];
        } catch (OutOfMemoryError e) {
            // Other work holds the heap. One refused array leaves the JVM sound.
            release(byteCount);
            throw heapTooSmall(wrapper, byteCount);
        }
    }

    void reserve(Wrapper wrapper, int byteCount) throws RdbException {
        if (byteCount > MAX_WINDOW_BYTES) {
            throw windowTooLarge(wrapper, "xz -dc");
        }
        if (byteCount > heapLeft) {
            throw heapTooSmall(wrapper, byteCount);
        }
        heapLeft -= byteCount;
    }

    void release(int byteCount) {
        heapLeft += byteCount;
    }

    static RdbException windowTooLarge(Wrapper wrapper, String command) {
        return new RdbException(
                        Kind.LIMIT,
                        -1,
                        wrapper.label + " data with a window of at most " + (MAX_WINDOW_BYTES >> 20) + " MiB",
                        "a larger one")
                .advise("Expand it first: `" + command + " FILE | rdbkit ...`, with - as the input.");
    }

    static RdbException tooDeep() {
        return new RdbException(Kind.LIMIT, -1, "at most " + MAX_DEPTH + " layers of compression and archives", "more")
                .advise("If you trust the file, unpack its outer layers first.");
    }

    private static RdbException heapTooSmall(Wrapper wrapper, int byteCount) {
        return new RdbException(
                        Kind.LIMIT,
                        -1,
                        wrapper.label + " data that can be expanded in half of the heap",
                        "data that needs " + ((byteCount + (1 << 20) - 1) >> 20) + " MiB more")
                .advise("Give Java more heap, as with JAVA_OPTS=-Xmx512m, or expand the file first.");
    }
}
