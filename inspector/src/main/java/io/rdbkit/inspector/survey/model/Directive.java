package io.rdbkit.inspector.survey.model;

import io.rdbkit.converter.report.Labels;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The lines of {@code redis.conf} that bear on an estimate, with their defaults. */
public enum Directive {
    HASH_MAX_LISTPACK_ENTRIES(Form.COUNT, "512"),
    HASH_MAX_LISTPACK_VALUE(Form.SIZE, "64"),
    SET_MAX_INTSET_ENTRIES(Form.COUNT, "512"),
    SET_MAX_LISTPACK_ENTRIES(Form.COUNT, "128"),
    SET_MAX_LISTPACK_VALUE(Form.SIZE, "64"),
    ZSET_MAX_LISTPACK_ENTRIES(Form.COUNT, "128"),
    ZSET_MAX_LISTPACK_VALUE(Form.SIZE, "64"),
    LIST_MAX_LISTPACK_SIZE(Form.SIGNED, "-2"),
    LIST_COMPRESS_DEPTH(Form.COUNT, "0"),
    CLUSTER_ENABLED(Form.SWITCH, "no"),
    MAXMEMORY(Form.SIZE, "0"),
    MAXMEMORY_POLICY(Form.POLICY, "noeviction");

    private enum Form {
        COUNT("\\d{1,18}", "a whole number"),
        SIGNED("-?\\d{1,9}", "a whole number"),
        SIZE("(\\d{1,18})([kmg]?)(b?)", "a number of bytes, such as 64 or 1kb"),
        SWITCH("yes|no", "yes or no"),
        POLICY("noeviction|(allkeys|volatile)-(lru|lfu|lrm|random)|volatile-ttl", "a policy such as allkeys-lru");

        final String pattern;
        final String description;

        Form(String pattern, String description) {
            this.pattern = pattern;
            this.description = description;
        }
    }

    private final Form form;
    private final String defaultValue;

    Directive(Form form, String defaultValue) {
        this.form = form;
        this.defaultValue = defaultValue;
    }

    /** Finds a setting by its present name, or by the one that it had before Redis 7.0. */
    public static Optional<Directive> named(String name) {
        String present = name.toLowerCase(Locale.ROOT).replace("-ziplist-", "-listpack-");
        return Arrays.stream(values())
                .filter(setting -> setting.label().equals(present))
                .findFirst();
    }

    public String label() {
        return Labels.of(this);
    }

    /** The name that this server knows. */
    public String labelFor(ServerModel server) {
        return server.isAtLeast(Generation.REDIS_7_0) ? label() : label().replace("-listpack-", "-ziplist-");
    }

    /** Checks a value, and returns it as {@code CONFIG GET} would: in lower case, and a size as plain bytes. */
    public String normalize(String value) {
        Matcher parts = Pattern.compile(form.pattern).matcher(value.toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new UsageException(label() + " takes " + form.description + ", not '"
                    + Bytes.of(value).abbreviate(40) + "'.");
        }
        if (form != Form.SIZE) {
            return parts.group();
        }
        // To a server, 1k is 1,000 bytes and 1kb is 1,024.
        int power = parts.group(2).isEmpty() ? 0 : 1 + "kmg".indexOf(parts.group(2));
        double unit = Math.pow(parts.group(3).isEmpty() ? 1000 : 1024, power);
        return Long.toString((long) (unit * (double) Long.parseLong(parts.group(1))));
    }

    String textIn(Map<String, String> settings) {
        return settings.getOrDefault(label(), defaultValue);
    }

    /** The number that these settings give it, or else its default. */
    public long numberIn(Map<String, String> settings) {
        return Long.parseLong(textIn(settings));
    }
}
