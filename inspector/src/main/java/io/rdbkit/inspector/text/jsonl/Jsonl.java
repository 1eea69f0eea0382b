package io.rdbkit.inspector.text.jsonl;

/** The constants of the format that are not {@linkplain Field fields}. */
public final class Jsonl {
    public static final String FORMAT = "rdbkit-jsonl";
    public static final int VERSION = 1;

    // The types of the lines that are not keys.
    public static final String HEADER = "header";
    public static final String AUX = "aux";
    public static final String FUNCTION = "function";
    public static final String MODULE_AUX = "module_aux";
    public static final String SLOT_IMPORT = "slot_import";

    /** The type of the line that ends an export which failed, so that what came before is not taken for all. */
    public static final String EXPORT_FAILED = "export_failed";

    /** Longer strings are written in parts, which keeps them within the limits of common JSON readers. */
    static final int MAX_PART_BYTES = 1 << 20;

    /** A longer hash field is not used as a JSON name. */
    static final int MAX_NAME_BYTES = 4096;

    /** Starts the JSON name of a hash field that cannot be its own. */
    static final String PLACEHOLDER = "rdbkit:field:";

    /** The greatest integer that a reader which knows only doubles cannot mistake for another. */
    public static final long MAX_SAFE_INTEGER = (1L << 53) - 1;

    private Jsonl() {}
}
