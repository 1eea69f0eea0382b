package io.rdbkit.encodings;

import io.rdbkit.encodings.internal.LzfExpander;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * LZF, the compression of strings in a snapshot. An instance keeps its tables between calls and is not thread-safe.
 *
 * <pre>
 * 000LLLLL data            L + 1 literal bytes
 * LLLddddd d               copy L + 2 bytes from d + 1 back (L from 1 to 6)
 * 111ddddd L d             copy L + 9 bytes
 *
 * 01 6162  80 01     "ab", then 6 bytes from 2 back: "abababab"
 * </pre>
 */
public final class Lzf {
    /** No LZF data expands by more than this factor. */
    public static final int MAX_EXPANSION = 88;

    private final LzfExpander expander = new LzfExpander();
    private @Nullable LzfCompressor compressor;

    /** Makes a codec. */
    public Lzf() {}

    /** The room that {@link #compress} needs for {@code length} bytes. */
    public static int maxCompressedLength(int length) {
        return Math.addExact(length, length / 32 + 40);
    }

    /**
     * Compresses a range into {@code target}, which needs room for {@link #maxCompressedLength}. The result depends
     * on those bytes alone, not on earlier calls.
     *
     * @return the compressed length, which can exceed {@code length}
     */
    public int compress(byte[] source, int offset, int length, byte[] target, int targetOffset) {
        Objects.checkFromIndexSize(offset, length, source.length);
        Objects.checkFromIndexSize(targetOffset, maxCompressedLength(length), target.length);
        if (compressor == null) {
            compressor = new LzfCompressor();
        }
        return compressor.compress(source, offset, offset + length, target, targetOffset) - targetOffset;
    }

    /**
     * Expands a range into exactly {@code expandedLength} bytes of {@code target}.
     *
     * @throws EncodingException if the data is damaged or has another length; its offset counts expanded bytes
     */
    public void expand(byte[] source, int offset, int length, byte[] target, int targetOffset, int expandedLength) {
        Objects.checkFromIndexSize(offset, length, source.length);
        Objects.checkFromIndexSize(targetOffset, expandedLength, target.length);
        expander.expandWhole(
                source, offset, offset + length, target, targetOffset, expandedLength, targetOffset + expandedLength);
    }
}
