package io.rdbkit.live;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.reader.UsageException;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;

/** How to load. Immutable: each {@code with} method returns a changed copy. */
public final class LoadOptions {
    private final ConvertOptions conversion;
    private final OnExisting onExisting;
    private final OptionalLong keysPerSecond;
    private final boolean checks;
    private final BooleanSupplier stopSignal;

    private LoadOptions(
            ConvertOptions conversion,
            OnExisting onExisting,
            OptionalLong keysPerSecond,
            boolean checks,
            BooleanSupplier stopSignal) {
        this.conversion = conversion;
        this.onExisting = onExisting;
        this.keysPerSecond = keysPerSecond;
        this.checks = checks;
        this.stopSignal = stopSignal;
    }

    /** Loads everything, at full speed, and stops rather than lose data or touch an existing key. */
    public static LoadOptions defaults() {
        return new LoadOptions(ConvertOptions.defaults(), OnExisting.STOP, OptionalLong.empty(), false, () -> false);
    }

    /**
     * Applies these filters, edits and allowed losses. The target is the server's own release unless they name one.
     *
     * @throws UsageException if they keep a log's commands or have a check of their own, which only a file can take
     */
    public LoadOptions withConversion(ConvertOptions options) {
        if (options.keepsCommands() || options.check().isPresent()) {
            throw new UsageException("a load neither keeps commands nor takes the check of an output file.");
        }
        return new LoadOptions(options, onExisting, keysPerSecond, checks, stopSignal);
    }

    /** Treats the server's keys and libraries of the same names in this way. */
    public LoadOptions withOnExisting(OnExisting policy) {
        return new LoadOptions(conversion, requireNonNull(policy), keysPerSecond, checks, stopSignal);
    }

    /**
     * Writes at most this many keys a second, to all masters together.
     *
     * @throws UsageException unless it is at least 1
     */
    public LoadOptions withRate(long keysPerSecond) {
        if (keysPerSecond < 1) {
            throw new UsageException("the rate must be at least 1 key a second, not " + keysPerSecond + ".");
        }
        return new LoadOptions(conversion, onExisting, OptionalLong.of(keysPerSecond), checks, stopSignal);
    }

    /** Whether to read every key back afterwards, and compare it with the input's. */
    public LoadOptions withCheck(boolean checks) {
        return new LoadOptions(conversion, onExisting, keysPerSecond, checks, stopSignal);
    }

    /**
     * Stops in good order once the signal is true. It is first asked just before the first write, then before each key,
     * and during the check, by one thread at a time. Interrupting the thread would instead lose the replies that say what was written.
     */
    public LoadOptions withStopSignal(BooleanSupplier signal) {
        return new LoadOptions(conversion, onExisting, keysPerSecond, checks, requireNonNull(signal));
    }

    /** The filters, edits and allowed losses. */
    public ConvertOptions conversion() {
        return conversion;
    }

    /** How existing keys and libraries are treated. */
    public OnExisting onExisting() {
        return onExisting;
    }

    /** The most keys a second, if there is a limit. */
    public OptionalLong rate() {
        return keysPerSecond;
    }

    /** Whether the load is checked. */
    public boolean checks() {
        return checks;
    }

    /** What says whether to stop. */
    public BooleanSupplier stopSignal() {
        return stopSignal;
    }
}
