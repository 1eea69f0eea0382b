package io.rdbkit.converter.file;

import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.scan.Pipeline;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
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

    private final OutputStream out;
    private final Pipeline<ByteBuffer> blocks;
    private final CRC32 crc = new CRC32();
    private long byteCount;
    private boolean isClosed;

    /** The end of the block before, and then this block's bytes so far. */
    private byte[] block = new byte[BLOCK_BYTES];

    private int blockStart;
    private int blockEnd;

    ParallelGzip(OutputStream out, int threads) throws IOException {
        this.out = out;
        blocks = new Pipeline<>(threads, this::writeOut);
        out.write(HEADER);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        crc.update(bytes, offset, length);
        byteCount += length;
        for (int at = offset; at < offset + length; ) {
            if (blockEnd == block.length) {
                endBlock();
            }
            int count = Math.min(offset + length - at, block.length - blockEnd);
            System.arraycopy(bytes, at, block, blockEnd, count);
            blockEnd += count;
            at += count;
        }
    }

    private void endBlock() throws IOException {
        byte[] full = block;
        int start = blockStart;
        block = Arrays.copyOfRange(full, full.length - WINDOW_BYTES, full.length + BLOCK_BYTES);
        blockStart = WINDOW_BYTES;
        blockEnd = WINDOW_BYTES;
        blocks.submit(() -> deflate(full, start, full.length, false));
    }

    private static ByteBuffer deflate(byte[] bytes, int start, int end, boolean isLast) {
        Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
        try {
            deflater.setDictionary(bytes, 0, start);
            deflater.setInput(bytes, start, end - start);
            if (isLast) {
                deflater.finish();
            }
            // Deflate adds far less than this to bytes that do not compress, so one call does it all.
            byte[] deflated = new byte[end - start + (end - start) / 8 + 1024];
            int length =
                    deflater.deflate(deflated, 0, deflated.length, isLast ? Deflater.NO_FLUSH : Deflater.SYNC_FLUSH);
            if (length == deflated.length || !deflater.needsInput() || deflater.finished() != isLast) {
                throw new IllegalStateException("a block was not deflated whole");
            }
            return ByteBuffer.wrap(deflated, 0, length);
        } finally {
            deflater.end();
        }
    }

    private void writeOut(ByteBuffer bytes) throws IOException {
        out.write(bytes.array(), bytes.arrayOffset(), bytes.limit());
    }

    @Override
    public void close() throws IOException {
        if (isClosed) {
            return;
        }
        isClosed = true;
        try (out;
                blocks) {
            ByteBuffer last = deflate(block, blockStart, blockEnd, true);
            blocks.finish();
            writeOut(last);
            writeOut(ByteBuffer.allocate(8)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt((int) crc.getValue())
                    .putInt((int) byteCount));
        }
    }
}
