package io.rdbkit.inspector;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.reader.KeyFilter;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;

/** How to export. Immutable: each {@code with} method returns a changed copy. */
public final class ExportOptions {
    private final ExportFormat format;

    /** The options that mean the same as in a conversion. */
    private final ConvertOptions shared;

    private final Allocator allocator;

    private ExportOptions(ExportFormat format, ConvertOptions shared, Allocator allocator) {
        this.allocator = allocator;
        this.format = format;
        this.shared = shared;
    }

    /** Every key in this format, with no loss, on all cores. */
    public static ExportOptions of(ExportFormat format) {
        return new ExportOptions(requireNonNull(format), ConvertOptions.defaults(), Allocator.JEMALLOC);
    }

    /** Exports only the keys that the filter accepts. Records that are not keys, such as functions, stay. */
    public ExportOptions withFilter(KeyFilter filter) {
        return new ExportOptions(format, shared.withFilter(filter), allocator);
    }

    /**
     * Writes for this server, in a format that depends on one. For {@link ExportFormat#RESP} the default is Redis 7.0,
     * or the input's own format if that is newer. For {@link ExportFormat#CSV} it is the release that wrote the input.
     */
    public ExportOptions withTarget(Target target) {
        return new ExportOptions(format, shared.withTarget(target), allocator);
    }

    /** Estimates the sizes in {@link ExportFormat#CSV} for a server that was built with this allocator. */
    public ExportOptions withAllocator(Allocator allocator) {
        return new ExportOptions(format, shared, requireNonNull(allocator));
    }

    /** Goes on, instead of stopping, where the output cannot hold these kinds of data. */
    public ExportOptions withAllowedLosses(Collection<LossKind> kinds) {
        return new ExportOptions(format, shared.withAllowedLosses(kinds), allocator);
    }

    /** Works on up to this many threads. The output does not depend on it. */
    public ExportOptions withThreads(int threads) {
        return new ExportOptions(format, shared.withThreads(threads), allocator);
    }

    /** What is written. */
    public ExportFormat format() {
        return format;
    }

    /** Which keys are exported. */
    public KeyFilter filter() {
        return shared.filter();
    }

    /** The server, unless it is left to the input. */
    public Optional<Target> target() {
        return shared.target();
    }

    /** The server's allocator. */
    public Allocator allocator() {
        return allocator;
    }

    /** The kinds of loss that do not stop an export. */
    public Set<LossKind> allowedLosses() {
        return shared.allowedLosses();
    }

    /** The most threads that are used. */
    public int threads() {
        return shared.threads();
    }
}
