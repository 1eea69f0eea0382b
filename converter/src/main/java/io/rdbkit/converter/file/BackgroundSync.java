package io.rdbkit.converter.file;

import java.io.Flushable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Forces a file to the disk while it grows, so that little is left to wait for at the end. */
final class BackgroundSync {
    static final long STEP_BYTES = 32 << 20;

    private final Flushable disk;
    private long unforcedBytes;
    private @Nullable Future<?> running;

    BackgroundSync(Flushable disk) {
        this.disk = disk;
    }

    /** Never waits, but throws the failure of an earlier force. */
    void grewBy(int byteCount) throws IOException {
        unforcedBytes += byteCount;
        if (unforcedBytes >= STEP_BYTES && (running == null || running.isDone())) {
            awaitRunning();
            unforcedBytes = 0;
            running = Threads.POOL.submit(() -> {
                disk.flush();
                return null;
            });
        }
    }

    /** Forces the rest. */
    void finish() throws IOException {
        disk.flush();
        // Linux reports a failed write-back to one fsync only, so that success says nothing of the other call.
        awaitRunning();
    }

    private void awaitRunning() throws IOException {
        if (running == null) {
            return;
        }
        try {
            running.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted while waiting for the disk");
        }
    }

    /** Shared by all files, started by the first large one, and gone when idle. */
    private static final class Threads {
        static final ThreadPoolExecutor POOL =
                new ThreadPoolExecutor(4, 4, 2, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                    Thread thread = new Thread(task, "rdbkit-sync");
                    thread.setDaemon(true);
                    return thread;
                });

        static {
            POOL.allowCoreThreadTimeOut(true);
        }

        private Threads() {}
    }
}
