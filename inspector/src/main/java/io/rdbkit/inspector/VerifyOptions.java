package io.rdbkit.inspector;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.scan.Threads;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How to verify. Immutable: each {@code with} method returns a changed copy. */
public final class VerifyOptions {

    private final int threads;
    private final @Nullable Listener<RdbException> errorListener;

    private VerifyOptions(int threads, @Nullable Listener<RdbException> errorListener) {
        this.threads = threads;
        this.errorListener = errorListener;
    }

    /** On all cores, up to the first error. */
    public static VerifyOptions defaults() {
        return new VerifyOptions(Threads.available(), null);
    }

    /** Works on up to this many threads. The result does not depend on it. */
    public VerifyOptions withThreads(int threads) {
        return new VerifyOptions(Threads.checked(threads), errorListener);
    }

    /**
     * Goes on after each error and hands it to the listener, on the caller's thread alone. A record gives at most one,
     * and they come in the file's order, except that repeated keys and impossible size hints come last.
     */
    public VerifyOptions withAllErrorsTo(Listener<RdbException> listener) {
        return new VerifyOptions(threads, requireNonNull(listener));
    }

    /** The most threads that are used. */
    public int threads() {
        return threads;
    }

    /** The listener, unless the first error is thrown. */
    public Optional<Listener<RdbException>> errorListener() {
        return Optional.ofNullable(errorListener);
    }
}
