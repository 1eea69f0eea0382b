package io.rdbkit.inspector;

import io.rdbkit.reader.Bytes;
import java.util.Locale;

/** What a snapshot can be exported as. Later releases may add more. */
public enum ExportFormat {
    /** A line of JSON for each key, with all its data. {@link Importer} turns it back into a snapshot. */
    JSONL,
    /** Commands for {@code redis-cli --pipe}, which replace any keys of the same names. */
    RESP,
    /** A line for each key with its name, in the form of {@link Bytes#toString()}. */
    KEYS,
    /** A row for each key with what it costs on a server, as {@link MemoryEstimator} estimates it. */
    CSV,
    /** A row of CSV for each element of each key, for a spreadsheet or for SQL. It cannot be imported again. */
    ELEMENTS;

    /** The name that users type, such as {@code jsonl}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
