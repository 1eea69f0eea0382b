package io.rdbkit.inspector.verify;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;

/** Words the error for a name that a file has twice. */
public final class Repeats {
    private Repeats() {}

    /** The error for a key, or with a negative database for a function library. */
    public static RdbException describe(int database, Bytes name, long offset, long originalOffset) {
        String original = "the one at offset " + originalOffset;
        RdbException error = database < 0
                ? new RdbException(
                        RdbException.Kind.DAMAGED,
                        offset,
                        "each function library once",
                        "\"" + name.abbreviate(100) + "\", a repeat of " + original)
                : new RdbException(RdbException.Kind.DAMAGED, offset, "each key once", "a repeat of " + original)
                        .inKey(database, name);
        return error.advise(
                "Servers refuse such a file. `rdbkit merge --on-duplicate first` or `last` keeps one of each.");
    }
}
