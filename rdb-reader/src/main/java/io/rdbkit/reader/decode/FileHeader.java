package io.rdbkit.reader.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;

/**
 * What the first bytes of a snapshot say: its magic and version, and the aux fields before its first other record.
 *
 * @param dialect the family that the magic and those fields point to
 * @param aux those fields, as Latin-1 text
 */
public record FileHeader(int version, Dialect dialect, Map<String, String> aux) {
    public static final int SIZE = 9;
    public static final int NEWEST_REDIS_VERSION = 15;
    public static final int OLDEST_VALKEY_VERSION = 80;
    public static final int NEWEST_VALKEY_VERSION = 81;

    /** How far the leading aux fields are looked for. A server writes a few hundred bytes of them. */
    private static final int LOOKAHEAD = 8192;

    /** What Dragonfly gave as its version before 1.26, and Redis when it was built from source, until 2020. */
    private static final String UNRELEASED = "999.999.999";

    /** The aux fields that only describe the file and its server. */
    public static final Set<String> DESCRIPTIVE_AUX = Set.of(
            "redis-ver",
            "valkey-ver",
            "df-ver",
            "redis-bits",
            "ctime",
            "used-mem",
            "aof-preamble",
            "aof-base",
            "repl-id",
            "repl-offset",
            "repl-stream-db");

    /** The nine bytes that start a snapshot of this version. */
    public static String magic(int version) {
        String digits = Integer.toString(10000 + version);
        return version >= OLDEST_VALKEY_VERSION ? "VALKEY" + digits.substring(2) : "REDIS" + digits.substring(1);
    }

    /** Consumes the magic, and only looks at the aux fields, which are then read as records. */
    public static FileHeader read(RdbInput in) throws IOException {
        int version = readVersion(in);
        Map<String, String> aux = new LinkedHashMap<>();
        boolean goesOnLikeRedis = peekAux(in, aux);
        Dialect dialect = Dialect.REDIS;
        if (version >= OLDEST_VALKEY_VERSION || aux.containsKey("valkey-ver")) {
            dialect = Dialect.VALKEY;
        } else if (aux.containsKey("df-ver")
                || (version == 9 && UNRELEASED.equals(aux.get("redis-ver")) && !goesOnLikeRedis)) {
            dialect = Dialect.DRAGONFLY;
        } else if (aux.containsKey("repl-masters")
                || (version == 9
                        && Release.parse(aux.getOrDefault("redis-ver", "")).is(6, 3))) {
            // Redis never released a 6.3.
            dialect = Dialect.KEYDB;
        }
        if (dialect == Dialect.DRAGONFLY && (aux.containsKey("shard-count") || aux.containsKey("shard-id"))) {
            throw UnknownRecords.dragonflySnapshot(in, 0);
        }
        return new FileHeader(version, dialect, Collections.unmodifiableMap(aux));
    }

    /** The aux field in which this dialect's servers give their own version. */
    public String versionField() {
        return dialect == Dialect.VALKEY ? "valkey-ver" : dialect == Dialect.DRAGONFLY ? "df-ver" : "redis-ver";
    }

    /** The writer's release, in its own family's numbers. Builds from source say 255.255, or earlier 999.999. */
    public Release release() {
        return Release.parse(aux.getOrDefault(versionField(), ""));
    }

    /** Whether only its {@code redis-ver} marks the file as Dragonfly's. */
    public boolean isEarlyDragonfly() {
        return dialect == Dialect.DRAGONFLY && !aux.containsKey("df-ver");
    }

    /** Whether KeyDB may have written the file. Its builds from source have the same number as those of Redis. */
    boolean mayBeKeyDb() {
        return dialect == Dialect.KEYDB
                || (version == 9 && dialect == Dialect.REDIS && release().is(255, 255));
    }

    /** When the snapshot was written, if it says. */
    public OptionalLong createdAtSeconds() {
        byte[] text = aux.getOrDefault("ctime", "").getBytes(ISO_8859_1);
        // Twelve digits are far beyond any real date, and keep sums of milliseconds from overflowing.
        return text.length <= 12 && Decimal.isCanonical(text, 0, text.length)
                ? OptionalLong.of(Decimal.parse(text, 0, text.length))
                : OptionalLong.empty();
    }

    private static int readVersion(RdbInput in) throws IOException {
        boolean whole = in.has(SIZE);
        String start = new String(in.array, in.position, Math.min(SIZE, in.limit - in.position), ISO_8859_1);
        boolean valkey = start.startsWith("VALKEY");
        int digitsAt = valkey ? 6 : 5;
        if (!whole || !(valkey || start.startsWith("REDIS")) || !isDigits(start.substring(digitsAt))) {
            throw notASnapshot(in, start);
        }
        int version = Integer.parseInt(start.substring(digitsAt));
        if (version < (valkey ? OLDEST_VALKEY_VERSION : 1)
                || version > (valkey ? NEWEST_VALKEY_VERSION : NEWEST_REDIS_VERSION)) {
            throw in.error(
                            RdbException.Kind.UNSUPPORTED,
                            digitsAt,
                            "a header from REDIS0001 to " + magic(NEWEST_REDIS_VERSION) + " or from "
                                    + magic(OLDEST_VALKEY_VERSION) + " to " + magic(NEWEST_VALKEY_VERSION),
                            start)
                    .advise(
                            "This release of rdbkit does not know that format version. If a later server wrote the file, use a later rdbkit.");
        }
        in.position += SIZE;
        return version;
    }

    private static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return true;
    }

    private static RdbException notASnapshot(RdbInput in, String start) {
        String expected = "a snapshot, which starts with REDIS or VALKEY and a version";
        if (start.isEmpty()) {
            return in.error(RdbException.Kind.TRUNCATED, -1, expected, "an empty file")
                    .advise("Check that the save or the copy has finished.");
        }
        String found = "\"" + Bytes.of(start.getBytes(ISO_8859_1)) + "\"";
        if (start.length() < SIZE
                && ("REDIS00".startsWith(start) || "VALKEY08".startsWith(start) || start.startsWith("REDIS00"))) {
            return in.error(RdbException.Kind.TRUNCATED, 0, expected, "only " + found)
                    .advise("The file is cut short. Copy it again.");
        }
        if (start.matches("(?s)(\\*\\d+\r\n\\$|#TS:).*")) {
            return in.error(RdbException.Kind.UNSUPPORTED, 0, expected, "commands with no snapshot before them")
                    .advise(
                            "Add --replay to apply the commands, or list them with `rdbkit log`. For a part of a multi-part append-only file, name its folder.");
        }
        if (start.startsWith("{\"")) {
            return in.error(RdbException.Kind.UNSUPPORTED, 0, expected, "JSON")
                    .advise("Make a snapshot from JSON lines first, with `rdbkit import`.");
        }
        return in.error(RdbException.Kind.UNSUPPORTED, 0, expected, found)
                .advise(
                        "Check that this is the file you meant. If it is a snapshot that lost its start, try `rdbkit salvage`.");
    }

    /**
     * Gathers the leading aux fields, and says whether what follows is as Redis writes it: the end, a module's data, or a
     * database with a size hint. Dragonfly writes no hints.
     */
    private static boolean peekAux(RdbInput in, Map<String, String> aux) throws IOException {
        boolean unused = in.mayHave(LOOKAHEAD);
        RdbInput ahead = new RdbInput(in.context);
        ahead.pointAt(in.array, in.position, Math.min(in.limit, in.position + LOOKAHEAD), in.offset());
        RdbString string = new RdbString();
        try {
            int code;
            while ((code = ahead.readByte("record's type")) == Opcode.AUX) {
                aux.putIfAbsent(readText(ahead, string), readText(ahead, string));
            }
            if (code != Opcode.SELECT_DATABASE) {
                return code == Opcode.MODULE_AUX || code == Opcode.END;
            }
            ahead.readLength("database");
            return ahead.readByte("record's type") == Opcode.RESIZE_HINT;
        } catch (RdbException e) {
            return false; // Real damage is met again, and reported, when these records are read.
        }
    }

    private static String readText(RdbInput in, RdbString string) throws IOException {
        string.readHeld(in, "aux field");
        return new String(string.array(), string.offset(), (int) string.length(), ISO_8859_1);
    }
}
