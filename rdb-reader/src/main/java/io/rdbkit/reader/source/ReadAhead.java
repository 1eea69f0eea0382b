package io.rdbkit.reader.source;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stream on a thread of its own, so that expanding a file overlaps the work on its records. A failure comes only
 * after the bytes before it, which the class of this kind in Commons IO does not promise. The stream must not block
 * for good, as a pipe can, since closing waits for the thread.
 */
final class ReadAhead extends BulkStream {
    private static final int BLOCK_BYTES = 256 * 1024;
    private static final int BLOCK_COUNT = 8;

    private static final class Block {
        final byte[] bytes = new byte[BLOCK_BYTES];
        int length;
        boolean isLast;

        @Nullable
        Throwable failure;
    }

    private final BlockingQueue<Block> empty = new LinkedBlockingQueue<>();
    private final BlockingQueue<Block> filled = new LinkedBlockingQueue<>();
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private volatile boolean isClosed;
    private Block current = new Block();
    private int position;

    ReadAhead(InputStream in) {
        for (int count = 1; count < BLOCK_COUNT; count++) {
            empty.add(new Block());
        }
        Thread thread = new Thread(
                () -> {
                    try {
                        fillAll(in);
                    } finally {
                        ended.complete(true);
                    }
                },
                "rdbkit-read-ahead");
        thread.setDaemon(true);
        thread.start();
    }

    private void fillAll(InputStream in) {
        for (boolean goesOn = true; goesOn; ) {
            Block block = takeEmpty();
            if (isClosed) {
                return;
            }
            block.length = 0;
            try {
                while (block.length < BLOCK_BYTES && !block.isLast) {
                    int count = in.read(block.bytes, block.length, BLOCK_BYTES - block.length);
                    block.isLast = count < 0;
                    block.length += Math.max(0, count);
                }
            } catch (IOException | RuntimeException | Error e) {
                block.failure = e;
                block.isLast = true;
            }
            goesOn = !block.isLast;
            filled.add(block);
        }
    }

    private Block takeEmpty() {
        while (true) {
            try {
                return empty.take();
            } catch (InterruptedException e) {
                // Only close() ends this thread, or the reader would wait for it for ever.
            }
        }
    }

    @Override
    int readSome(byte[] target, int offset, int length) throws IOException {
        while (position == current.length) {
            if (current.isLast) {
                return endOrFailure(current.failure);
            }
            try {
                Block next = filled.take();
                empty.add(current);
                current = next;
                position = 0;
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("interrupted");
            }
        }
        int count = Math.min(length, current.length - position);
        System.arraycopy(current.bytes, position, target, offset, count);
        position += count;
        return count;
    }

    private static int endOrFailure(@Nullable Throwable failure) throws IOException {
        if (failure instanceof IOException checked) {
            throw checked;
        } else if (failure instanceof RuntimeException unchecked) {
            throw unchecked;
        } else if (failure instanceof Error error) {
            throw error;
        }
        return -1;
    }

    /** Waits for the thread, after which the stream that it read may be closed. */
    @Override
    public void close() {
        isClosed = true;
        empty.add(current);
        ended.join();
    }
}
