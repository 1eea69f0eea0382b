package io.rdbkit.inspector.check.diff;

import io.rdbkit.reader.buffer.SpillFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;

/** The hashes of lists' elements, in a temporary file, so that two lists of any length can be read side by side. */
final class ElementHashes implements Closeable {
    private static final int BLOCK_LENGTH = 4096;

    private final SpillFile file = new SpillFile();
    private final ByteBuffer unwritten = ByteBuffer.allocate(BLOCK_LENGTH * Long.BYTES);

    /** How many hashes have been added. */
    long count() {
        return (file.size() + unwritten.position()) / Long.BYTES;
    }

    void add(long hash) throws IOException {
        if (!unwritten.putLong(hash).hasRemaining()) {
            flush();
        }
    }

    private void flush() throws IOException {
        if (unwritten.position() > 0) {
            file.write(unwritten.array(), 0, unwritten.position());
            unwritten.clear();
        }
    }

    /** The hashes from index {@code start} up to {@code end}, which are those of one list. */
    ListAlignment.Sequence sequence(long start, long end) throws IOException {
        flush();
        return new ListAlignment.Sequence() {
            private LongBuffer block = LongBuffer.allocate(0);
            private long blockStart;

            @Override
            public long length() {
                return end - start;
            }

            @Override
            public long get(long index) throws IOException {
                if (index < blockStart || index >= blockStart + block.limit()) {
                    // The block is centred, because the alignment reads both forwards and backwards.
                    blockStart = Math.max(0, index - BLOCK_LENGTH / 2);
                    long from = start + blockStart;
                    long to = Math.min(end, from + BLOCK_LENGTH);
                    block = ByteBuffer.wrap(file.open(from * Long.BYTES, to * Long.BYTES)
                                    .readAllBytes())
                            .asLongBuffer();
                }
                return block.get((int) (index - blockStart));
            }
        };
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
