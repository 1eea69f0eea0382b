package io.rdbkit.reader.source;

import io.rdbkit.reader.RdbException;
import java.io.IOException;
import net.jpountz.xxhash.StreamingXXHash32;
import net.jpountz.xxhash.XXHashFactory;
import org.jspecify.annotations.Nullable;

/**
 * LZ4 frames. The reader in lz4-java refuses linked blocks, and neither it nor its block decoder gives the sound part of
 * a cut block, which may be 4 MiB.
 *
 * <pre>
 * magic, flags, block size code, [content size: 8], [dictionary: 4], header check
 * blocks of { size: 4, with the top bit set if stored; data; [xxHash32 of the data] }
 * 0: 4, [xxHash32 of the content]                                all little-endian
 * </pre>
 */
final class Lz4Expander extends Expander {
    private static final int HAS_DICTIONARY = 0x01;
    private static final int HAS_CONTENT_HASH = 0x04;
    private static final int HAS_CONTENT_SIZE = 0x08;
    private static final int HAS_BLOCK_HASH = 0x10;
    private static final int INDEPENDENT = 0x20;
    private static final int HISTORY_BYTES = 64 << 10;
    private static final int MAX_EXPANSION = 255;
    // The factory's other instances use native code or Unsafe.
    private static final XXHashFactory HASHES = XXHashFactory.safeInstance();

    private final WrapperLimits limits;
    private final StreamingXXHash32 contentHash = HASHES.newStreamingHash32(0);
    private byte[] block = {};
    /** The history, then the current block's bytes, of which those from {@code start} to {@code end} are undelivered. */
    private byte[] window = {};

    private int start;
    private int end;
    private int flags;
    private int maxBlockBytes;
    private long contentBytesLeft;
    private @Nullable IOException fault;

    Lz4Expander(Lookahead in, WrapperLimits limits) {
        super(in, Wrapper.LZ4);
        this.limits = limits;
    }

    @Override
    void skipGap() throws IOException {
        framing.skipSkippableFrames();
    }

    @Override
    void openFrame() throws IOException {
        framing.skip(4);
        byte[] header = in.head(14);
        flags = framing.readByte();
        int sizeCode = framing.readByte();
        contentBytesLeft = framing.readLe(has(HAS_CONTENT_SIZE) ? 8 : 0);
        framing.skip(has(HAS_DICTIONARY) ? 4 : 0);
        int headerBytes = 2 + (has(HAS_CONTENT_SIZE) ? 8 : 0) + (has(HAS_DICTIONARY) ? 4 : 0);
        if (framing.readByte() != (hash(header, headerBytes) >> 8 & 0xFF)
                || (flags & 0xC2) != 0x40
                || (sizeCode & 0xCF) != 0x40) {
            throw framing.damaged("a bad frame header");
        }
        if (has(HAS_DICTIONARY)) {
            throw framing.unsupported("a frame that needs a dictionary");
        }
        maxBlockBytes = 1 << (8 + 2 * (sizeCode >> 4));
        contentHash.reset();
        start = 0;
        end = 0;
    }

    @Override
    int readFrame(byte[] target, int offset, int length) throws IOException {
        if (start == end) {
            if (fault != null) {
                throw fault;
            }
            int header = (int) framing.readLe(4);
            if (header == 0) {
                checkContent();
                return -1;
            }
            readBlock(header & Integer.MAX_VALUE, header < 0);
        }
        int count = Math.min(length, end - start);
        System.arraycopy(window, start, target, offset, count);
        start += count;
        return count;
    }

    private void readBlock(int size, boolean stored) throws IOException {
        if (size > maxBlockBytes) {
            throw framing.damaged("a block of " + size + " bytes");
        }
        block = withRoom(block, size);
        int history = has(INDEPENDENT) ? 0 : Math.min(end, HISTORY_BYTES);
        System.arraycopy(window, end - history, window, 0, history);
        int limit = history + Math.min(maxBlockBytes, size * MAX_EXPANSION);
        window = withRoom(window, limit);
        start = history;

        int arrived = 0;
        while (arrived < size && in.peek(1) > 0) {
            arrived += in.read(block, arrived, size - arrived);
        }
        int result = history + arrived;
        if (stored) {
            System.arraycopy(block, 0, window, history, arrived);
        } else {
            result = Lz4Block.expand(block, arrived, window, history, limit);
        }
        end = result < 0 ? ~result : result;
        contentBytesLeft -= end - start;
        if (has(HAS_CONTENT_HASH)) {
            contentHash.update(window, start, end - start);
        }
        try {
            framing.skip(size - arrived); // Throws whatever kept the rest from arriving.
            if (result < 0 || (has(HAS_BLOCK_HASH) && (int) framing.readLe(4) != hash(block, size))) {
                fault = framing.damaged("a bad block");
            }
        } catch (IOException e) {
            fault = e;
        }
    }

    private void checkContent() throws IOException {
        if ((has(HAS_CONTENT_HASH) && (int) framing.readLe(4) != contentHash.getValue())
                || (has(HAS_CONTENT_SIZE) && contentBytesLeft != 0)) {
            throw framing.damaged("a wrong checksum or size");
        }
    }

    private byte[] withRoom(byte[] array, int size) throws RdbException {
        if (array.length >= size) {
            return array;
        }
        // In steps, so that blocks which grow a little at a time do not each allocate.
        byte[] larger = limits.allocate(Wrapper.LZ4, (size + HISTORY_BYTES - 1) & -HISTORY_BYTES);
        System.arraycopy(array, 0, larger, 0, array.length);
        limits.release(array.length);
        return larger;
    }

    private boolean has(int flag) {
        return (flags & flag) != 0;
    }

    private static int hash(byte[] bytes, int length) {
        return HASHES.hash32().hash(bytes, 0, length, 0);
    }

    @Override
    public void close() {
        limits.release(block.length + window.length);
    }
}
