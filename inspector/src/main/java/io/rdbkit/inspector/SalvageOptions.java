package io.rdbkit.inspector;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.edit.Edits;
import io.rdbkit.reader.UsageException;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** How to salvage. Immutable: each {@code with} method returns a changed copy. */
public final class SalvageOptions {
    private final ConvertOptions conversion;
    private final boolean keepsPartialValues;
    private final boolean keepsFunctions;
    private final long offset;
    private final @Nullable Target writer;

    private SalvageOptions(
            ConvertOptions conversion,
            boolean keepsPartialValues,
            boolean keepsFunctions,
            long offset,
            @Nullable Target writer) {
        this.conversion = conversion;
        this.keepsPartialValues = keepsPartialValues;
        this.keepsFunctions = keepsFunctions;
        this.offset = offset;
        this.writer = writer;
    }

    /** Looks for the snapshot, keeps only whole values, and writes as {@link ConvertOptions#defaults()} does. */
    public static SalvageOptions defaults() {
        return new SalvageOptions(ConvertOptions.defaults(), false, true, -1, null);
    }

    /**
     * Writes the rescued records in this way: for its target, with its allowed losses and so on.
     *
     * @throws UsageException if it keeps commands or has a check, or may give two keys one name
     */
    public SalvageOptions withConversion(ConvertOptions conversion) {
        if (conversion.keepsCommands() || conversion.check().isPresent()) {
            throw new UsageException("a salvage can neither keep commands nor run a check of its output");
        }
        if (Edits.mayJoinKeys(conversion.withMovedDatabases(Map.of()))) {
            throw new UsageException("a salvage cannot give keys names that may collide. Salvage first, then convert");
        }
        return new SalvageOptions(conversion, keepsPartialValues, keepsFunctions, offset, writer);
    }

    /** Whether to keep the elements that come before the damage in a list, set, sorted set, hash or stream. */
    public SalvageOptions withPartialValuesKept(boolean keeps) {
        return new SalvageOptions(conversion, keeps, keepsFunctions, offset, writer);
    }

    /** Whether to keep function libraries. One that no server would load is left out either way. */
    public SalvageOptions withFunctionsKept(boolean keeps) {
        return new SalvageOptions(conversion, keepsPartialValues, keeps, offset, writer);
    }

    /** Takes the snapshot that starts at this offset, with or without a header, instead of looking for one. */
    public SalvageOptions withOffset(long offset) {
        if (offset < 0) {
            throw new UsageException("an offset cannot be negative");
        }
        return new SalvageOptions(conversion, keepsPartialValues, keepsFunctions, offset, writer);
    }

    /** Names the server that wrote a snapshot whose header is lost. Otherwise it is read as one of Redis's. */
    public SalvageOptions withWriter(Target writer) {
        return new SalvageOptions(conversion, keepsPartialValues, keepsFunctions, offset, requireNonNull(writer));
    }

    /** How the rescued records are written. */
    public ConvertOptions conversion() {
        return conversion;
    }

    /** Whether the sound part of a damaged collection is kept. */
    public boolean keepsPartialValues() {
        return keepsPartialValues;
    }

    /** Whether function libraries are kept. */
    public boolean keepsFunctions() {
        return keepsFunctions;
    }

    /** Where the snapshot starts, unless it is to be looked for. */
    public OptionalLong offset() {
        return offset < 0 ? OptionalLong.empty() : OptionalLong.of(offset);
    }

    /** The server that wrote the snapshot, if it was named. */
    public Optional<Target> writer() {
        return Optional.ofNullable(writer);
    }
}
