package io.rdbkit.reader.scan;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks side by side, and hands their results to the submitting thread in the order of submission. Only a few
 * are under way at a time, which bounds their memory. With one thread, each task runs at once on the caller's.
 */
public final class Pipeline<T> implements Closeable {
    /** Work for another thread. */
    public interface Task<T> {
        T call() throws IOException;
    }

    /** Takes each result in its turn. */
    public interface Outlet<T> {
        void accept(T result) throws IOException;
    }

    private final int threads;
    private final Outlet<T> outlet;
    private final Deque<Future<T>> pending = new ArrayDeque<>();
    private @Nullable ExecutorService workers;

    public Pipeline(int threads, Outlet<T> outlet) {
        this.threads = threads;
        this.outlet = outlet;
    }

    /** May first hand on earlier results, or throw what an earlier task threw. */
    public void submit(Task<T> task) throws IOException {
        if (threads == 1) {
            outlet.accept(task.call());
            return;
        }
        if (workers == null) {
            workers = Executors.newFixedThreadPool(threads, work -> {
                Thread thread = new Thread(work, "rdbkit-pipeline");
                thread.setDaemon(true);
                return thread;
            });
        }
        pending.add(workers.submit(task::call));
        drainTo(2 * threads);
    }

    /** Hands on every result that is left. */
    public void finish() throws IOException {
        drainTo(0);
    }

    private void drainTo(int count) throws IOException {
        while (pending.size() > count) {
            outlet.accept(await(pending.remove()));
        }
    }

    /** Waits for a result, and throws what its task threw. */
    public static <R> R await(Future<R> result) throws IOException {
        try {
            return result.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException failure) {
                throw failure;
            }
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) requireNonNull(e.getCause());
        }
    }

    /** Drops the tasks that have not begun, and waits for the others, so that what they use can be closed. */
    @Override
    public void close() {
        if (workers == null) {
            return;
        }
        pending.forEach(task -> task.cancel(false));
        workers.shutdown();
        boolean wasInterrupted = false;
        while (!workers.isTerminated()) {
            try {
                workers.awaitTermination(1, TimeUnit.DAYS);
            } catch (InterruptedException e) {
                wasInterrupted = true;
            }
        }
        if (wasInterrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
