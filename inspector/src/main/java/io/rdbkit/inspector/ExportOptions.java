package io.rdbkit.inspector;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.UsageException;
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
    private final boolean isForCluster;

    private ExportOptions(
            ExportFormat format,
            ConvertOptions shared,
            MemoryOptions estimate,
            boolean hasAccessColumns,
            boolean isForCluster) {
        this.isForCluster = isForCluster;
        this.format = format;
        this.shared = shared;
        this.estimate = estimate;
        this.hasAccessColumns = hasAccessColumns;
    }

    /** Every key in this format, with no loss, on all cores. */
    public static ExportOptions of(ExportFormat format) {
        return of(format, ConvertOptions.defaults());
    }

    /**
     * This format with a conversion's filters, edits, duplicate policy, target, allowed losses and threads. Only {@link
     * ExportFormat#RESP} can keep an append-only file's commands.
     *
     * @throws UsageException if the options have a check, or keep commands in another format
     */
    public static ExportOptions of(ExportFormat format, ConvertOptions options) {
        if (options.check().isPresent()) {
            throw new UsageException("an export is no snapshot, so it cannot be checked as one");
        }
        if (options.keepsCommands() && format != ExportFormat.RESP) {
            throw new UsageException(
                    "commands can be kept only in the format resp. For another, apply them with --replay.");
        }
        MemoryOptions estimate =
                options.target().map(MemoryOptions.defaults()::withServer).orElse(MemoryOptions.defaults());
        return new ExportOptions(requireNonNull(format), options, estimate, false, false);
    }

    /**
     * Whether {@link ExportFormat#RESP} is for a node of a cluster. That refuses {@code SELECT}, so the keys of any
     * database but 0 are then the loss {@link LossKind#DATABASES}.
     */
    public ExportOptions withCluster(boolean isForCluster) {
        return new ExportOptions(format, shared, estimate, hasAccessColumns, isForCluster);
    }

    /** Exports only the keys that the filter accepts. Other records stay, unless it is {@link KeyFilter#noFunctions}. */
    public ExportOptions withFilter(KeyFilter filter) {
        return new ExportOptions(format, shared.withFilter(filter), estimate, hasAccessColumns, isForCluster);
    }

    /**
     * Writes for this server, in a format that depends on one. For {@link ExportFormat#RESP} the default is Redis 7.0,
     * or the input's own format if that is newer. For {@link ExportFormat#CSV} it is the release that wrote the input.
     */
    public ExportOptions withTarget(Target target) {
        return new ExportOptions(
                format, shared.withTarget(target), estimate.withServer(target), hasAccessColumns, isForCluster);
    }

    /** Estimates the sizes in {@link ExportFormat#CSV} for a server that was built with this allocator. */
    public ExportOptions withAllocator(Allocator allocator) {
        return new ExportOptions(format, shared, estimate.withAllocator(allocator), hasAccessColumns, isForCluster);
    }

    /**
     * Takes the servers, allocator and settings of {@link ExportFormat#CSV} from these options, in place of any given
     * before. Each server after the first adds a column. With older snapshots, the table is one of the change by type
     * and prefix instead. The filter and the threads stay those of the export.
     */
    public ExportOptions withEstimate(MemoryOptions estimate) {
        return new ExportOptions(format, shared, requireNonNull(estimate), hasAccessColumns, isForCluster);
    }

    /** Adds each key's idle time and access counter to {@link ExportFormat#CSV}. */
    public ExportOptions withAccessColumns(boolean hasAccessColumns) {
        return new ExportOptions(format, shared, estimate, hasAccessColumns, isForCluster);
    }

    /** Goes on, instead of stopping, where the output cannot hold these kinds of data. */
    public ExportOptions withAllowedLosses(Collection<LossKind> kinds) {
        return new ExportOptions(format, shared.withAllowedLosses(kinds), estimate, hasAccessColumns, isForCluster);
    }

    /** Works on up to this many threads. The output does not depend on it. */
    public ExportOptions withThreads(int threads) {
        return new ExportOptions(format, shared.withThreads(threads), estimate, hasAccessColumns, isForCluster);
    }

    /** What is written. */
    public ExportFormat format() {
        return format;
    }

    /** The options that mean the same as in a conversion, such as the edits. */
    public ConvertOptions conversion() {
        return shared;
    }

    /** Whether the commands are for a node of a cluster. */
    public boolean isForCluster() {
        return isForCluster;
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
