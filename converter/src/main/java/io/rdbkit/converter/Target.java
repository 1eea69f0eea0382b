package io.rdbkit.converter;

import io.rdbkit.converter.target.Abilities;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.UsageException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A server release, or a format version, to write a snapshot for. */
public final class Target {
    private static final List<Target> ALL = List.of(
            redis(2, 6, 6),
            redis(2, 8, 6),
            redis(3, 0, 6),
            redis(3, 2, 7),
            redis(4, 0, 8),
            redis(5, 0, 9),
            redis(6, 0, 9),
            redis(6, 2, 9),
            redis(7, 0, 10),
            redis(7, 2, 11),
            redis(7, 4, 12),
            redis(8, 0, 12),
            redis(8, 2, 12),
            redis(8, 4, 12),
            redis(8, 6, 13),
            redis(8, 8, 14),
            redis(8, 10, 15),
            valkey(7, 2, 11),
            valkey(8, 0, 11),
            valkey(8, 1, 11),
            valkey(9, 0, 80),
            valkey(9, 1, 80),
            valkey(9, 2, 81),
            new Target("keydb", Dialect.KEYDB, 6, 3, 9));

    private static final String SPELLING =
            "(redis|valkey|keydb|rdb|)[-_ :]?v?(?:(\\d{1,4})(?:\\.(\\d{1,3}|x))?(?:\\.(?:\\d+|x))?)?";

    private final String name;
    private final Dialect dialect;
    private final int major;
    private final int minor;
    private final int rdbVersion;

    private Target(String name, Dialect dialect, int major, int minor, int rdbVersion) {
        this.name = name;
        this.dialect = dialect;
        this.major = major;
        this.minor = minor;
        this.rdbVersion = rdbVersion;
    }

    private static Target redis(int major, int minor, int rdbVersion) {
        return new Target("redis-" + major + "." + minor, Dialect.REDIS, major, minor, rdbVersion);
    }

    private static Target valkey(int major, int minor, int rdbVersion) {
        return new Target("valkey-" + major + "." + minor, Dialect.VALKEY, major, minor, rdbVersion);
    }

    /** Every server release: Redis, then Valkey, then KeyDB, each from the oldest. */
    public static List<Target> all() {
        return ALL;
    }

    /**
     * Reads a name as people spell it, such as {@code redis-6.2}, {@code Redis 7}, {@code 7.0.15}, {@code valkey8},
     * {@code keydb} or {@code rdb-9}. A major version alone, or a format version, means its oldest release.
     *
     * @throws UsageException if there is no such target; the message lists those that there are
     */
    public static Target parse(String name) {
        Matcher parts = Pattern.compile(SPELLING).matcher(name.strip().toLowerCase(Locale.ROOT));
        if (parts.matches()) {
            for (Target target : ALL) {
                if (target.isSpelled(parts.group(1), parts.group(2), parts.group(3))) {
                    return target;
                }
            }
        }
        throw new UsageException("there is no target \"" + Bytes.of(name) + "\". Choose one of "
                + String.join(", ", ALL.stream().map(Target::name).toList())
                + ", or rdb-N for format 6 to 15, 80 or 81.");
    }

    private boolean isSpelled(String family, @Nullable String majorText, @Nullable String minorText) {
        if (family.equals("keydb") || majorText == null) {
            return family.equals("keydb") && dialect == Dialect.KEYDB;
        }
        if (family.equals("rdb")) {
            return minorText == null && rdbVersion == Integer.parseInt(majorText);
        }
        return dialect == (family.equals("valkey") ? Dialect.VALKEY : Dialect.REDIS)
                && major == Integer.parseInt(majorText)
                && (minorText == null || minorText.equals("x") || minor == Integer.parseInt(minorText));
    }

    /** The usual spelling, such as {@code redis-7.0}. */
    public String name() {
        return name;
    }

    /** The family of servers. */
    public Dialect dialect() {
        return dialect;
    }

    /** The version in the header of this target's snapshots. */
    public int rdbVersion() {
        return rdbVersion;
    }

    /** Whether this is the given release of its own family, or a later one. */
    public boolean isAtLeast(int majorVersion, int minorVersion) {
        return major > majorVersion || (major == majorVersion && minor >= minorVersion);
    }

    /** Whether a snapshot for this target has a place for that kind of data. */
    public boolean holds(LossKind kind) {
        return new Abilities(this).holds(kind);
    }

    @Override
    public String toString() {
        return name;
    }
}
