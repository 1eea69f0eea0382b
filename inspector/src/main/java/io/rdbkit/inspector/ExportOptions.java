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

    private final MemoryOptions estimate;
    private final boolean hasAccessColumns;

    private ExportOptions(
            ExportFormat format, ConvertOptions shared, MemoryOptions estimate, boolean hasAccessColumns) {
        this.format = format;
        this.shared = shared;
        this.estimate = estimate;
        this.hasAccessColumns = hasAccessColumns;
    }

    /** Every key in this format, with no loss, on all cores. */
    public static ExportOptions of(ExportFormat format) {
        return new ExportOptions(requireNonNull(format), ConvertOptions.defaults(), MemoryOptions.defaults(), false);
    }

    /** Exports only the keys that the filter accepts. Records that are not keys, such as functions, stay. */
    public ExportOptions withFilter(KeyFilter filter) {
        return new ExportOptions(format, shared.withFilter(filter), estimate, hasAccessColumns);
    }

    /**
     * Writes for this server, in a format that depends on one. For {@link ExportFormat#RESP} the default is Redis 7.0,
     * or the input's own format if that is newer. For {@link ExportFormat#CSV} it is the release that wrote the input.
     */
    public ExportOptions withTarget(Target target) {
        return new ExportOptions(format, shared.withTarget(target), estimate.withServer(target), hasAccessColumns);
    }

    /** Estimates the sizes in {@link ExportFormat#CSV} for a server that was built with this allocator. */
    public ExportOptions withAllocator(Allocator allocator) {
        return new ExportOptions(format, shared, estimate.withAllocator(allocator), hasAccessColumns);
    }

    /**
     * Takes the servers, allocator and settings of {@link ExportFormat#CSV} from these options, in place of any given
     * before. Each server after the first adds a column. With older snapshots, the table is one of the change by type
     * and prefix instead. The filter and the threads stay those of the export.
     */
    public ExportOptions withEstimate(MemoryOptions estimate) {
        return new ExportOptions(format, shared, requireNonNull(estimate), hasAccessColumns);
    }

    /** Adds each key's idle time and access counter to {@link ExportFormat#CSV}. */
    public ExportOptions withAccessColumns(boolean hasAccessColumns) {
        return new ExportOptions(format, shared, estimate, hasAccessColumns);
    }

    /** Goes on, instead of stopping, where the output cannot hold these kinds of data. */
    public ExportOptions withAllowedLosses(Collection<LossKind> kinds) {
        return new ExportOptions(format, shared.withAllowedLosses(kinds), estimate, hasAccessColumns);
    }

    /** Works on up to this many threads. The output does not depend on it. */
    public ExportOptions withThreads(int threads) {
        return new ExportOptions(format, shared.withThreads(threads), estimate, hasAccessColumns);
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
        return estimate.allocator();
    }

    /** How the sizes in {@link ExportFormat#CSV} are estimated. */
    public MemoryOptions estimate() {
        return estimate;
    }

    /** Whether {@link ExportFormat#CSV} has idle times and access counters. */
    public boolean hasAccessColumns() {
        return hasAccessColumns;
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
