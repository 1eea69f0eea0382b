package io.rdbkit.inspector;

import static java.util.Objects.requireNonNull;

import java.util.OptionalInt;

/** How to print a key. Immutable: each {@code with} method returns a changed copy. */
public final class PrintOptions {
    /** Who the key is printed for. */
    public enum Format {
        /** For a person: UTF-8 that is safe in a terminal. */
        TEXT,
        /** For a program: one object, with the key's record as in JSON lines. */
        JSON,
        /** The bytes of a string or of a JSON document, or those of each element followed by a line feed. */
        RAW
    }

    private final Format format;
    private final OptionalInt database;
    private final boolean showsPositions;

    private PrintOptions(Format format, OptionalInt database, boolean showsPositions) {
        this.format = format;
        this.database = database;
        this.showsPositions = showsPositions;
    }

    /** Looks in every database. */
    public static PrintOptions of(Format format) {
        return new PrintOptions(requireNonNull(format), OptionalInt.empty(), false);
    }

    /** Looks only in this database. */
    public PrintOptions withDatabase(int database) {
        return new PrintOptions(format, OptionalInt.of(database), showsPositions);
    }

    /** Whether a sorted set's scores are read as the positions that {@code GEOADD} stores, which the file does not say. */
    public PrintOptions withPositions(boolean showsPositions) {
        return new PrintOptions(format, database, showsPositions);
    }

    /** Who the key is printed for. */
    public Format format() {
        return format;
    }

    /** The database to look in, unless it is any. */
    public OptionalInt database() {
        return database;
    }

    /** Whether scores are shown as positions. */
    public boolean showsPositions() {
        return showsPositions;
    }
}
