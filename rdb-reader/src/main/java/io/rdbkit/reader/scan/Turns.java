package io.rdbkit.reader.scan;

import java.io.IOException;
import java.io.InterruptedIOException;
import org.jspecify.annotations.Nullable;

/** Whose turn it is to commit, and whether the scan has failed. Its monitor guards all that the threads share. */
final class Turns {
    private long current;
    private @Nullable Throwable failure;

    synchronized long current() {
        return current;
    }

    synchronized void advance() {
        current++;
        notifyAll();
    }

    synchronized void await(long sequence) throws IOException {
        while (current < sequence) {
            awaitChange();
        }
    }

    /** Waits for any change, and throws if the scan has failed. */
    @SuppressWarnings("WaitNotInLoop") // The callers loop.
    synchronized void awaitChange() throws IOException {
        if (failure == null) {
            try {
                wait();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                fail(new InterruptedIOException("interrupted"));
            }
        }
        rethrow();
    }

    /** Records the first failure, and wakes everyone to see it. */
    synchronized void fail(Throwable cause) {
        if (failure == null) {
            failure = cause;
        }
        notifyAll();
    }

    synchronized void rethrow() throws IOException {
        if (failure instanceof IOException e) {
            throw e;
        }
        if (failure instanceof Error e) {
            throw e;
        }
        if (failure != null) {
            throw (RuntimeException) failure;
        }
    }
}
