package io.rdbkit.inspector.text.imports;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.reader.buffer.BulkInputStream;
import io.rdbkit.reader.scan.Pipeline;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/**
 * The input as the general parser sees it: without the chunks that workers have already turned into records.
 *
 * <p>A worker takes its chunk to start between two objects, which is only a guess. The guess is known to be right when
 * the general parser asks for that chunk while it is itself between two objects, and just then the chunk's records are
 * next in order. So they are handed over from within {@link #read}, and the parser gets the first chunk that failed.
 */
final class ParsedAhead extends BulkInputStream {
    /** A generous bound on what a worker and its two chunks hold. */
    private static final long HEAP_FOR_EACH_WORKER = 16 << 20;

    /** One thread adds all the records, and cannot keep up with more. */
    private static final int MAX_WORKERS = 8;

    /** Takes the records of a chunk in place of its bytes. */
    interface Taker {
        boolean isBetweenLines();

        void take(Chunk chunk) throws IOException;
    }

    private record Job(Chunk chunk, FutureTask<Boolean> parsing) {}

    private final InputStream in;
    private final Taker taker;
    private final boolean usesLzf;
    private final int workerCount;
    private final ExecutorService workers;
    private final Queue<ChunkParser> idleParsers = new ConcurrentLinkedQueue<>();
    private final Deque<Job> ahead = new ArrayDeque<>();
    private final Deque<Chunk> spare = new ArrayDeque<>();
    private Chunk current = new Chunk();
    private Chunk newest = current;
    private int position;
    private long byteCount;

    /** Closing this leaves the stream open. */
    ParsedAhead(InputStream in, ConvertOptions options, Taker taker) {
        this.in = in;
        this.taker = taker;
        usesLzf = options.usesLzf();
        long affordable = Math.max(1, Runtime.getRuntime().maxMemory() / HEAP_FOR_EACH_WORKER);
        workerCount = (int) Math.min(Math.min(options.threads(), MAX_WORKERS), affordable);
        workers = Executors.newFixedThreadPool(workerCount, task -> {
            Thread worker = new Thread(task, "rdbkit-import");
            worker.setDaemon(true);
            return worker;
        });
        current.fill(null, in);
        byteCount = current.length;
    }

    long byteCount() {
        return byteCount;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        while (position == current.length) {
            if (current.failure != null) {
                throw current.failure;
            }
            if (current.isLast) {
                return -1;
            }
            moveToNextChunk();
        }
        int count = Math.min(length, current.length - position);
        System.arraycopy(current.bytes, position, target, offset, count);
        position += count;
        return count;
    }

    private void moveToNextChunk() throws IOException {
        boolean mayTake = current.endsLine() && taker.isBetweenLines();
        readAhead();
        spare.add(current);
        Job job = ahead.remove();
        current = job.chunk;
        byteCount += current.length;
        position = 0;
        // Even a chunk that cannot be taken is waited for, so that no worker still has it when it is filled again.
        if (isParsed(job) && mayTake) {
            taker.take(current);
            position = current.length;
        }
    }

    private void readAhead() {
        while (ahead.size() < 2 * workerCount && !newest.isLast) {
            Chunk chunk = spare.isEmpty() ? new Chunk() : spare.remove();
            chunk.fill(newest, in);
            newest = chunk;
            Job job = new Job(chunk, new FutureTask<>(() -> parse(chunk)));
            ahead.add(job);
            if (workerCount > 1) {
                workers.execute(job.parsing);
            }
        }
    }

    private boolean parse(Chunk chunk) throws IOException {
        ChunkParser idle = idleParsers.poll();
        ChunkParser parser = idle == null ? new ChunkParser(usesLzf) : idle;
        try {
            return parser.parse(chunk);
        } finally {
            idleParsers.add(parser);
        }
    }

    private boolean isParsed(Job job) throws IOException {
        if (workerCount == 1) {
            job.parsing.run();
        }
        return Pipeline.await(job.parsing);
    }

    /** A worker writes only to its own chunk, and has at most one left to finish. */
    @Override
    public void close() throws IOException {
        workers.shutdownNow();
        try {
            workers.awaitTermination(1, TimeUnit.MINUTES);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        for (ChunkParser parser; (parser = idleParsers.poll()) != null; ) {
            parser.close();
        }
    }
}
