package io.rdbkit.converter;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.scan.Threads;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How to convert. Immutable: each {@code with} method returns a changed copy. */
public final class ConvertOptions {
    /** The name that {@link #withDroppedModules} takes for every module. */
    public static final String ALL_MODULES = "all";

    /** Filled before the constructor takes it, so that the final field publishes it safely. Each has a row in {@code Setting}. */
    private static final class Values implements Cloneable {
        @Nullable
        Target target;

        Set<LossKind> allowedLosses = Set.of();
        Set<String> droppedModules = Set.of();
        KeyFilter filter = KeyFilter.all();

        @Nullable
        String filterName;

        @Nullable
        KeyTransform transform;

        @Nullable
        String transformName;

        @Nullable
        DuplicatePolicy duplicatePolicy;

        @Nullable
        Masking masking;

        boolean scrubs;
        Set<String> droppedModuleAux = Set.of();
        Map<Bytes, Bytes> renamedPrefixes = Map.of();
        List<Map<Bytes, Bytes>> renamedPrefixesByInput = List.of();
        Map<Integer, Integer> movedDatabases = Map.of();
        ExpiryPolicy expiryPolicy = ExpiryPolicy.keep();
        boolean keepsCommands;
        boolean usesLzf = true;
        int threads = Threads.available();

        @Nullable
        OutputCheck check;

        Values copy() {
            try {
                return (Values) clone();
            } catch (CloneNotSupportedException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    private final Values values;

    private ConvertOptions(Values values) {
        this.values = values;
    }

    /** For Redis 7.0, or for the input's own format if that is newer, with no loss, on all cores. */
    public static ConvertOptions defaults() {
        return new ConvertOptions(new Values());
    }

    /** Writes for this target. */
    public ConvertOptions withTarget(Target target) {
        Values changed = values.copy();
        changed.target = requireNonNull(target);
        return new ConvertOptions(changed);
    }

    /** Goes on, instead of stopping, where the target cannot hold these kinds of data. */
    public ConvertOptions withAllowedLosses(Collection<LossKind> kinds) {
        Values changed = values.copy();
        changed.allowedLosses = Set.copyOf(kinds);
        return new ConvertOptions(changed);
    }

    /** Leaves out the keys, aux data and key metadata of these module types, or of {@link #ALL_MODULES}. */
    public ConvertOptions withDroppedModules(Collection<String> names) {
        Values changed = values.copy();
        changed.droppedModules = Set.copyOf(names);
        return new ConvertOptions(changed);
    }

    /** Leaves out the aux data of these module types, or of {@link #ALL_MODULES}, and keeps their keys. */
    public ConvertOptions withDroppedModuleAux(Collection<String> names) {
        Values changed = values.copy();
        changed.droppedModuleAux = Set.copyOf(names);
        return new ConvertOptions(changed);
    }

    /** Keeps only the keys that the filter accepts, as they are in the input. It may be asked twice about a key, and must answer alike. */
    public ConvertOptions withFilter(KeyFilter filter) {
        Values changed = values.copy();
        changed.filter = requireNonNull(filter);
        changed.filterName = null;
        return new ConvertOptions(changed);
    }

    /**
     * The same, with a name that stands for what the filter does. Code cannot be compared, so a {@link BatchConverter}
     * skips a filtered file only if it was converted under a filter of the same name.
     */
    public ConvertOptions withFilter(KeyFilter filter, String name) {
        Values changed = values.copy();
        changed.filter = requireNonNull(filter);
        changed.filterName = requireNonNull(name);
        return new ConvertOptions(changed);
    }

    /** Changes keys by code of your own, after the filter and before the other edits. */
    public ConvertOptions withTransform(KeyTransform transform) {
        Values changed = values.copy();
        changed.transform = requireNonNull(transform);
        changed.transformName = null;
        return new ConvertOptions(changed);
    }

    /** The same, with a name that stands for what it does, as in {@link #withFilter(KeyFilter, String)}. */
    public ConvertOptions withTransform(KeyTransform transform, String name) {
        Values changed = values.copy();
        changed.transform = requireNonNull(transform);
        changed.transformName = requireNonNull(name);
        return new ConvertOptions(changed);
    }

    /**
     * Replaces the start of each key's name: the longest prefix in the map that fits, once. The empty prefix fits every
     * name, and so adds one.
     */
    public ConvertOptions withRenamedPrefixes(Map<Bytes, Bytes> prefixes) {
        Values changed = values.copy();
        changed.renamedPrefixes = Map.copyOf(prefixes);
        return new ConvertOptions(changed);
    }

    /** Renames again, after {@link #withRenamedPrefixes}, by a map for each input of a merge, in their order. */
    public ConvertOptions withRenamedPrefixesByInput(List<Map<Bytes, Bytes>> prefixes) {
        Values changed = values.copy();
        changed.renamedPrefixesByInput =
                prefixes.stream().<Map<Bytes, Bytes>>map(Map::copyOf).toList();
        return new ConvertOptions(changed);
    }

    /** Masks values, and scrubs. A key that should be masked and cannot, such as a module's, stops the run. */
    public ConvertOptions withMasking(Masking masking) {
        Values changed = values.copy();
        changed.masking = requireNonNull(masking);
        return new ConvertOptions(changed);
    }

    /** Whether to remove what a server hides but its file still holds: deleted stream entries and spare bytes. */
    public ConvertOptions withScrubbing(boolean scrubs) {
        Values changed = values.copy();
        changed.scrubs = scrubs;
        return new ConvertOptions(changed);
    }

    /**
     * Treats repeated names in this way. Those that a merge or an edit brings together are always looked for; once a
     * policy is chosen, so are any that the input has by itself.
     */
    public ConvertOptions withDuplicatePolicy(DuplicatePolicy policy) {
        Values changed = values.copy();
        changed.duplicatePolicy = requireNonNull(policy);
        return new ConvertOptions(changed);
    }

    /** Moves the keys of each database in the map to the one that it maps to. All moves happen at once. */
    public ConvertOptions withMovedDatabases(Map<Integer, Integer> moves) {
        for (Map.Entry<Integer, Integer> move : moves.entrySet()) {
            if (move.getKey() < 0 || move.getValue() < 0) {
                throw new UsageException("a database's number cannot be negative");
            }
        }
        Values changed = values.copy();
        changed.movedDatabases = Map.copyOf(moves);
        return new ConvertOptions(changed);
    }

    /** Treats expiries in this way. */
    public ConvertOptions withExpiryPolicy(ExpiryPolicy policy) {
        Values changed = values.copy();
        changed.expiryPolicy = requireNonNull(policy);
        return new ConvertOptions(changed);
    }

    /**
     * Whether to copy an append-only file's commands after the snapshot, which makes the output an append-only file.
     * They are copied unchanged, so this cannot be combined with options that change the data.
     */
    public ConvertOptions withCommandsKept(boolean keeps) {
        Values changed = values.copy();
        changed.keepsCommands = keeps;
        return new ConvertOptions(changed);
    }

    /**
     * Whether re-encoded values may be compressed, which is the default. A ziplist or listpack then is if it was before.
     * Without is faster and larger.
     */
    public ConvertOptions withLzf(boolean usesLzf) {
        Values changed = values.copy();
        changed.usesLzf = usesLzf;
        return new ConvertOptions(changed);
    }

    /** Works on up to this many threads. The output does not depend on it. */
    public ConvertOptions withThreads(int threads) {
        Values changed = values.copy();
        changed.threads = Threads.checked(threads);
        return new ConvertOptions(changed);
    }

    /** Has the finished output checked before it gets its name. The output must then be a regular file. */
    public ConvertOptions withCheck(OutputCheck check) {
        Values changed = values.copy();
        changed.check = requireNonNull(check);
        return new ConvertOptions(changed);
    }

    /** The target, unless it is left to the input. */
    public Optional<Target> target() {
        return Optional.ofNullable(values.target);
    }

    /** The kinds of loss that do not stop a conversion. */
    public Set<LossKind> allowedLosses() {
        return values.allowedLosses;
    }

    /** The module types that are left out. */
    public Set<String> droppedModules() {
        return values.droppedModules;
    }

    /** Which keys are kept. */
    public KeyFilter filter() {
        return values.filter;
    }

    /** The name that the filter was given. */
    public Optional<String> filterName() {
        return Optional.ofNullable(values.filterName);
    }

    /** How repeated names are treated. */
    public DuplicatePolicy duplicatePolicy() {
        return values.duplicatePolicy == null ? DuplicatePolicy.STOP : values.duplicatePolicy;
    }

    /** Whether {@link #withDuplicatePolicy} has been called. */
    public boolean hasDuplicatePolicy() {
        return values.duplicatePolicy != null;
    }

    /** The module types whose aux data alone is left out. */
    public Set<String> droppedModuleAux() {
        return values.droppedModuleAux;
    }

    /** The caller's own change to keys. */
    public Optional<KeyTransform> transform() {
        return Optional.ofNullable(values.transform);
    }

    /** The name that the transform was given. */
    public Optional<String> transformName() {
        return Optional.ofNullable(values.transformName);
    }

    /** What replaces the start of some names. */
    public Map<Bytes, Bytes> renamedPrefixes() {
        return values.renamedPrefixes;
    }

    /** What then replaces it for each input, unless the list is empty. */
    public List<Map<Bytes, Bytes>> renamedPrefixesByInput() {
        return values.renamedPrefixesByInput;
    }

    /** Which values are masked. */
    public Optional<Masking> masking() {
        return Optional.ofNullable(values.masking);
    }

    /** Whether hidden data is removed, as it always is with masking. */
    public boolean scrubs() {
        return values.scrubs || values.masking != null;
    }

    /** Where the keys of some databases go. */
    public Map<Integer, Integer> movedDatabases() {
        return values.movedDatabases;
    }

    /** How expiries are treated. */
    public ExpiryPolicy expiryPolicy() {
        return values.expiryPolicy;
    }

    /** Whether commands after the snapshot are copied. */
    public boolean keepsCommands() {
        return values.keepsCommands;
    }

    /** Whether re-encoded values are compressed. */
    public boolean usesLzf() {
        return values.usesLzf;
    }

    /** The most threads that are used. */
    public int threads() {
        return values.threads;
    }

    /** The check of the finished output. */
    public Optional<OutputCheck> check() {
        return Optional.ofNullable(values.check);
    }
}
