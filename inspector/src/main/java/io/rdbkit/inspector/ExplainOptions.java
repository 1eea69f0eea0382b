package io.rdbkit.inspector;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** What an {@link Explanation} covers, and in how much detail. Immutable. */
public final class ExplainOptions {
    private static final ExplainOptions DEFAULTS = new ExplainOptions(null, null, -1, -1, false);

    private final Explanation.@Nullable Format format;
    private final @Nullable Bytes key;
    private final int database;
    private final long offset;
    private final boolean isFull;

    private ExplainOptions(
            Explanation.@Nullable Format format, @Nullable Bytes key, int database, long offset, boolean isFull) {
        this.format = format;
        this.key = key;
        this.database = database;
        this.offset = offset;
        this.isFull = isFull;
    }

    /** All of the input, recognised by its content, with long strings abbreviated. */
    public static ExplainOptions defaults() {
        return DEFAULTS;
    }

    /** Reads the input in this format, whatever it looks like. */
    public ExplainOptions withFormat(Explanation.Format format) {
        return new ExplainOptions(requireNonNull(format), key, database, offset, isFull);
    }

    /** Explains only the records of this key, in any database. It replaces an offset. */
    public ExplainOptions withKey(Bytes key) {
        return new ExplainOptions(format, requireNonNull(key), -1, -1, isFull);
    }

    /** Explains only the records of this key in this database. It replaces an offset. */
    public ExplainOptions withKey(int database, Bytes key) {
        if (database < 0) {
            throw new UsageException("a database's number cannot be negative: " + database);
        }
        return new ExplainOptions(format, requireNonNull(key), database, -1, isFull);
    }

    /** Explains only the record round this byte, and marks it. It replaces a key. */
    public ExplainOptions withOffset(long offset) {
        if (offset < 0) {
            throw new UsageException("an offset cannot be negative: " + offset);
        }
        return new ExplainOptions(format, null, -1, offset, isFull);
    }

    /** Whether to abbreviate nothing: not long strings, not LZF data, and not the parts of a record far from an offset. */
    public ExplainOptions withFullDetail(boolean isFull) {
        return new ExplainOptions(format, key, database, offset, isFull);
    }

    /** The format, unless it is to be recognised. */
    public Optional<Explanation.Format> format() {
        return Optional.ofNullable(format);
    }

    /** The key that was asked for. */
    public Optional<Bytes> key() {
        return Optional.ofNullable(key);
    }

    /** The one database in which to look for the key. */
    public OptionalInt database() {
        return database < 0 ? OptionalInt.empty() : OptionalInt.of(database);
    }

    /** The byte that was asked for. */
    public OptionalLong offset() {
        return offset < 0 ? OptionalLong.empty() : OptionalLong.of(offset);
    }

    /** Whether nothing is abbreviated. */
    public boolean hasFullDetail() {
        return isFull;
    }
}
