package io.rdbkit.live.topology;

import io.rdbkit.live.wire.Reply;
import java.io.InterruptedIOException;
import java.time.Duration;

/** Waits ever longer between the tries of something that a server cannot do just now, and gives up at a time-out. */
public final class Backoff {
    /** A redirection is followed at once, but not round and round while the nodes disagree. */
    private static final int FREE_TRIES = 2;

    private static final long MAX_PAUSE_MILLIS = 200;

    private final long startNanos = System.nanoTime();
    private final Duration timeout;
    private int tries;

    public Backoff(Duration timeout) {
        this.timeout = timeout;
    }

    /** Whether the reply says that the same command may work in a moment. */
    public static boolean isTemporary(Reply reply) {
        return reply.isError("TRYAGAIN", "CLUSTERDOWN", "BUSY");
    }

    /** Counts a try that failed, and says whether there is time for another. */
    public boolean allowsAnother() {
        return ++tries <= FREE_TRIES || System.nanoTime() - startNanos < timeout.toNanos();
    }

    /** How long to wait before the next try. */
    public long pauseMillis() {
        return tries <= FREE_TRIES ? 0 : Math.min(MAX_PAUSE_MILLIS, 1L << Math.min(tries, 10));
    }

    public static void sleep(long millis) throws InterruptedIOException {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the thread was interrupted");
        }
    }
}
