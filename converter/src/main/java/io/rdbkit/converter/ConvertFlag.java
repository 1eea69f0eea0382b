package io.rdbkit.converter;

import io.rdbkit.converter.report.Labels;
import io.rdbkit.reader.KeyFilter;

/** The flags by which the {@code rdbkit} command and the Spark job set {@link ConvertOptions}. Later releases may add more. */
public enum ConvertFlag {
    /** {@link ConvertOptions#withTarget}. */
    TO("TARGET", Arity.ONE),
    /** {@link ConvertOptions#withAllowedLosses}. */
    ALLOW_LOSS("KIND", Arity.COMMA_SEPARATED),
    /** {@link ConvertOptions#withDroppedModules}. */
    DROP_MODULE("NAME", Arity.COMMA_SEPARATED),
    /** {@link ConvertOptions#withDroppedModuleAux}. */
    DROP_MODULE_AUX("NAME", Arity.COMMA_SEPARATED),
    /** {@link ConvertOptions#withCommandsKept}. */
    KEEP_COMMANDS("", Arity.NONE),
    /** {@link ConvertOptions#withLzf}. */
    NO_LZF("", Arity.NONE),
    /** {@link KeyFilter#inDatabases}. */
    DB("N", Arity.COMMA_SEPARATED),
    /** {@link KeyFilter#ofTypes}. */
    TYPE("TYPE", Arity.COMMA_SEPARATED),
    /** {@link KeyFilter#matchingAny}. */
    MATCH("GLOB", Arity.REPEATED),
    /** {@link KeyFilter#containing}. */
    REGEX("REGEX", Arity.REPEATED),
    /** The opposite of {@link #MATCH}. */
    EXCLUDE("GLOB", Arity.REPEATED),
    /** {@link KeyFilter#inSlots}. */
    SLOTS("RANGES", Arity.REPEATED),
    /** {@link KeyList}. */
    KEYS_FROM("FILE", Arity.REPEATED),
    /** {@link KeyFilter#sample}. */
    SAMPLE("PERCENT", Arity.ONE),
    /** {@link KeyFilter#expiring}. */
    EXPIRING("yes|no", Arity.ONE),
    /** {@link KeyFilter#noFunctions}. */
    NO_FUNCTIONS("", Arity.NONE),
    /** {@link ConvertOptions#withMovedDatabases}. */
    MOVE_DB("FROM:TO", Arity.COMMA_SEPARATED),
    /** {@link ConvertOptions#withExpiryPolicy}. */
    EXPIRIES("POLICY", Arity.ONE),
    /** The time for {@link #EXPIRIES}. */
    AT("TIME", Arity.ONE),
    /** {@link ConvertOptions#withDuplicatePolicy}. */
    ON_DUPLICATE("WHICH", Arity.ONE),
    /** {@link ConvertOptions#withRenamedPrefixes}. */
    RENAME("FROM=TO", Arity.REPEATED),
    /** {@link Masking#withKeys}. */
    MASK("GLOB", Arity.REPEATED),
    /** {@link Masking#withFields}. */
    MASK_FIELD("GLOB", Arity.REPEATED),
    /** {@link Masking#keyedWith}. */
    MASK_SECRET_FILE("FILE", Arity.ONE),
    /** {@link ConvertOptions#withScrubbing}. */
    SCRUB("", Arity.NONE);

    /** How many values a flag takes. */
    public enum Arity {
        /** None: it is a switch. */
        NONE,
        /** One. */
        ONE,
        /** One each time that it is given. */
        REPEATED,
        /** The same, or several at once with commas between them. */
        COMMA_SEPARATED
    }

    private final String valueLabel;
    private final Arity arity;

    ConvertFlag(String valueLabel, Arity arity) {
        this.valueLabel = valueLabel;
        this.arity = arity;
    }

    /** As it is typed, such as {@code --move-db}. */
    public String flag() {
        return "--" + Labels.of(this);
    }

    /** What help calls its value, such as {@code FROM:TO}; empty for a switch. */
    public String valueLabel() {
        return valueLabel;
    }

    /** How many values it takes. */
    public Arity arity() {
        return arity;
    }
}
