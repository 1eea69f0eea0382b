package io.rdbkit.live.load;

import io.rdbkit.inspector.check.verify.DeepCheck;
import io.rdbkit.live.topology.Backoff;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Looks inside each value of a snapshot on a thread of its own, ahead of the sender. A server takes longer to store a
 * value than this takes to examine it, so the load hardly waits, and yet no server gets a value that could crash it.
 */
final class Examiner implements Closeable {
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

    /** The records that start at this offset or before it are sound. */
    private volatile long soundOffset = -1;

    private volatile @Nullable Throwable failure;
    private volatile boolean isClosed;

    private Examiner() {}

    static Examiner start(Source snapshot) {
        Examiner examiner = new Examiner();
        Thread thread = new Thread(() -> examiner.examine(snapshot), "rdbkit-examiner");
        thread.setDaemon(true);
        thread.start();
        return examiner;
    }

    private void examine(Source snapshot) {
        try (RecordDecoder file = RecordDecoder.open(snapshot);
                DeepCheck values = new DeepCheck()) {
            while (!isClosed && file.next()) {
                values.check(file);
                soundOffset = file.offset();
            }
        } catch (IOException | RuntimeException | Error e) {
            failure = e;
        } finally {
            ended.complete(true);
        }
    }

    /** Waits until the record at an offset is known to be sound. Throws as soon as any record is known not to be. */
    void await(long offset) throws IOException {
        while (soundOffset < offset && failure == null) {
            Backoff.sleep(1);
        }
        Throwable found = failure;
        if (found instanceof IOException damage) {
            throw damage;
        }
        if (found != null) {
            throw new IOException("the input's values could not be examined: " + found, found);
        }
    }

    /** An interrupt would close the snapshot's channel for every reader, so the thread is left to finish its value. */
    @Override
    public void close() {
        isClosed = true;
        ended.join();
    }
}
