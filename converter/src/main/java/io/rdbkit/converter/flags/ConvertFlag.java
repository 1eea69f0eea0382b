package io.rdbkit.converter.flags;

import io.rdbkit.converter.report.Labels;
import io.rdbkit.reader.UsageException;

/** The flags by which the {@code rdbkit} command and the Spark job set a conversion's options. */
public enum ConvertFlag {
    TO("TARGET", Arity.ONE),
    ALLOW_LOSS("KIND", Arity.COMMA_SEPARATED),
    DROP_MODULE("NAME", Arity.COMMA_SEPARATED),
    DROP_MODULE_AUX("NAME", Arity.COMMA_SEPARATED),
    KEEP_COMMANDS("", Arity.NONE),
    NO_LZF("", Arity.NONE),
    DB("N", Arity.COMMA_SEPARATED),
    TYPE("TYPE", Arity.COMMA_SEPARATED),
    MATCH("GLOB", Arity.REPEATED),
    REGEX("REGEX", Arity.REPEATED),
    EXCLUDE("GLOB", Arity.REPEATED),
    SLOTS("RANGES", Arity.REPEATED),
    KEYS_FROM("FILE", Arity.REPEATED),
    SAMPLE("PERCENT", Arity.ONE),
    EXPIRING("yes|no", Arity.ONE),
    NO_FUNCTIONS("", Arity.NONE),
    MOVE_DB("FROM:TO", Arity.COMMA_SEPARATED),
    EXPIRIES("POLICY", Arity.ONE),
    AT("TIME", Arity.ONE),
    ON_DUPLICATE("WHICH", Arity.ONE),
    RENAME("FROM=TO", Arity.REPEATED),
    MASK("GLOB", Arity.REPEATED),
    MASK_FIELD("GLOB", Arity.REPEATED),
    MASK_SECRET_FILE("FILE", Arity.ONE),
    SCRUB("", Arity.NONE);

    enum Arity {
        NONE(""),
        ONE(""),
        REPEATED("..."),
        COMMA_SEPARATED(",...");

        private final String suffix;

        Arity(String suffix) {
            this.suffix = suffix;
        }
    }

    private final String valueLabel;
    final Arity arity;

    ConvertFlag(String valueLabel, Arity arity) {
        this.valueLabel = valueLabel;
        this.arity = arity;
    }

    static ConvertFlag named(String typed) {
        for (ConvertFlag known : values()) {
            if (known.flag().equals(typed)) {
                return known;
            }
        }
        throw new UsageException("there is no flag " + typed + ".");
    }

    /** As it is typed, such as {@code --move-db}. */
    public String flag() {
        return "--" + Labels.of(this);
    }

    /** What it takes, as help would show it. */
    public String syntax() {
        return valueLabel + arity.suffix;
    }
}
