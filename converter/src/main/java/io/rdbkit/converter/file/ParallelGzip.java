package io.rdbkit.converter.file;

import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.scan.Pipeline;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/**
 * One gzip member (RFC 1952), whose blocks are deflated side by side. Each block has a fixed size, knows the end of the
 * one before, and ends on a byte, so the bytes are the same on any number of threads, and barely more than on one.
 */
final class ParallelGzip extends BulkOutputStream {
    private static final int BLOCK_BYTES = 256 * 1024;
    private static final int WINDOW_BYTES = 32 * 1024;

    /** The magic, the method, and no flags, time or system. */
    private static final byte[] HEADER = {0x1F, (byte) 0x8B, Deflater.DEFLATED, 0, 0, 0, 0, 0, 0, (byte) 0xFF};

    /** Blocks are used again and again: the JVM cannot collect garbage while a deflater works on an array. */
    private static final class Block {
        /** The end of the block before, and from {@link #start} on this block's own bytes. */
        final byte[] plain = new byte[WINDOW_BYTES + BLOCK_BYTES];

        /** Deflate adds far less than this to bytes that do not compress, so one call does it all. */
        final byte[] deflated = new byte[plain.length + plain.length / 8];

        int start;
        int end;
        int deflatedLength;

        Block deflate(boolean isLast) {
            Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
            try {
                deflater.setDictionary(plain, 0, start);
                deflater.setInput(plain, start, end - start);
                if (isLast) {
                    deflater.finish();
                }
                deflatedLength = deflater.deflate(
                        deflated, 0, deflated.length, isLast ? Deflater.NO_FLUSH : Deflater.SYNC_FLUSH);
                if (deflatedLength == deflated.length || !deflater.needsInput() || deflater.finished() != isLast) {
                    throw new IllegalStateException("a block was not deflated whole");
                }
                return this;
            } finally {
                deflater.end();
            }
        }
    }

    private final OutputStream out;
    private final Pipeline<Block> blocks;
    private final Deque<Block> spare = new ArrayDeque<>();
    private final CRC32 crc = new CRC32();
    private Block current = new Block();
    private long byteCount;
    private boolean isClosed;

    ParallelGzip(OutputStream out, int threads) throws IOException {
        this.out = out;
        blocks = new Pipeline<>(threads, block -> {
            out.write(block.deflated, 0, block.deflatedLength);
            spare.add(block);
        });
        out.write(HEADER);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        crc.update(bytes, offset, length);
        byteCount += length;
        for (int at = offset; at < offset + length; ) {
            if (current.end == current.plain.length) {
                endBlock();
            }
            int count = Math.min(offset + length - at, current.plain.length - current.end);
            System.arraycopy(bytes, at, current.plain, current.end, count);
            current.end += count;
            at += count;
        }
    }

    private void endBlock() throws IOException {
        Block full = current;
        current = spare.isEmpty() ? new Block() : spare.remove();
        System.arraycopy(full.plain, full.end - WINDOW_BYTES, current.plain, 0, WINDOW_BYTES);
        current.start = WINDOW_BYTES;
        current.end = WINDOW_BYTES;
        blocks.submit(() -> full.deflate(false));
    }

    @Override
    public void close() throws IOException {
        if (isClosed) {
            return;
        }
        isClosed = true;
        try (out;
                blocks) {
            current.deflate(true);
            blocks.finish();
            out.write(current.deflated, 0, current.deflatedLength);
            out.write(ByteBuffer.allocate(8)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt((int) crc.getValue())
                    .putInt((int) byteCount)
                    .array());
        }
    }
}
