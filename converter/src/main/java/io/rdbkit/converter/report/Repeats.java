package io.rdbkit.converter.report;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;

/** Words the error for a name that a file has twice. */
public final class Repeats {
    // What stands in place of a database for the names that are not keys.
    public static final int LIBRARIES = -1;
    public static final int FUNCTIONS = -2;

    private Repeats() {}

    /** The error for a key, a function library or a function. */
    public static RdbException describe(int database, Bytes name, long offset, long originalOffset) {
        String original = "the one at offset " + originalOffset;
        String quoted = "\"" + name.abbreviate(100) + "\"";
        if (database == FUNCTIONS) {
            return new RdbException(
                            RdbException.Kind.DAMAGED,
                            offset,
                            "each function in one library",
                            quoted + ", which the library at offset " + originalOffset + " registers too")
                    .advise(
                            "Servers refuse such a file. `rdbkit convert --on-duplicate first` or `last` keeps one of the libraries.");
        }
        RdbException error = database < 0
                ? new RdbException(
                        RdbException.Kind.DAMAGED,
                        offset,
                        "each function library once",
                        quoted + ", a repeat of " + original)
                : new RdbException(RdbException.Kind.DAMAGED, offset, "each key once", "a repeat of " + original)
                        .inKey(database, name);
        return error.advise(
                "Servers refuse such a file. `rdbkit convert --on-duplicate first` or `last` keeps one of each.");
    }
}
