package io.rdbkit.converter.batch;

import java.io.InterruptedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Shares threads among files, the largest first. Each gets its share of the bytes that are left, and at least one. */
final class Scheduler {
    /** What a conversion may hold for each of its threads, with compression on both sides. */
    private static final long HEAP_FOR_EACH_THREAD = 28 << 20;

    interface Work {
        void run(int index, int threads);
    }

    private Scheduler() {}

    /** Returns when all work has ended. What a piece of work throws keeps more from starting, and is thrown here. */
    static void run(long[] sizes, int maxThreads, Work work) throws InterruptedIOException {
        int total = (int) Math.max(1, Math.min(maxThreads, Runtime.getRuntime().maxMemory() / HEAP_FOR_EACH_THREAD));
        Semaphore idle = new Semaphore(total);
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        long bytesLeft = Arrays.stream(sizes).sum();
        List<Integer> order = IntStream.range(0, sizes.length)
                .boxed()
                .sorted(Comparator.comparingLong(index -> -sizes[index]))
                .toList();
        try {
            for (int index : order) {
                int threads = (int) Math.max(1, Math.round((double) total * sizes[index] / Math.max(1, bytesLeft)));
                bytesLeft -= sizes[index];
                idle.acquire(threads);
                boolean started = false;
                try {
                    if (failure.get() != null) {
                        break;
                    }
                    new Thread(
                                    () -> {
                                        try {
                                            work.run(index, threads);
                                        } catch (RuntimeException | Error e) {
                                            failure.compareAndSet(null, e);
                                        } finally {
                                            idle.release(threads);
                                        }
                                    },
                                    "rdbkit-batch")
                            .start();
                    started = true;
                } finally {
                    idle.release(started ? 0 : threads);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        } finally {
            idle.acquireUninterruptibly(total);
        }
        Throwable thrown = failure.get();
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown != null) {
            throw (RuntimeException) thrown;
        }
    }
}
