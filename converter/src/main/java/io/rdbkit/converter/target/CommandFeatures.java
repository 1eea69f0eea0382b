package io.rdbkit.converter.target;

import io.rdbkit.converter.Target;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.decode.FileHeader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The one table of the logged commands and options that came after Redis 2.6. A release is written as major * 100 +
 * minor. Valkey has what Redis 7.2 had, and KeyDB what Redis 6.2 had.
 */
public final class CommandFeatures {
    private static final int NEVER = Integer.MAX_VALUE;
    private static final int PAYLOAD_FOOTER_SIZE = 10;
    private static final int LAST_FORMAT_BEFORE_FORK = 11;
    private static final Predicate<Target> ANNOTATIONS = since(700);

    private static final Map<String, List<CommandFeature>> BY_COMMAND = new HashMap<>();

    static {
        commands(since(208), "PFADD PFCOUNT PFDEBUG PFMERGE ZREMRANGEBYLEX");
        commands(since(300), "RESTORE-ASKING");
        commands(since(302), "BITFIELD GEOADD GEORADIUS GEORADIUSBYMEMBER");
        commands(since(400), "SWAPDB UNLINK");
        commands(since(500), "BZPOPMAX BZPOPMIN ZPOPMAX ZPOPMIN XACK XADD XCLAIM XDEL XGROUP XREADGROUP XSETID XTRIM");
        commands(since(602), "BLMOVE COPY GEOSEARCHSTORE GETDEL GETEX LMOVE XAUTOCLAIM ZDIFFSTORE ZRANGESTORE");
        commands(since(700), "BLMPOP BZMPOP FCALL FUNCTION LMPOP SPUBLISH ZMPOP");
        commands(since(704, 900), "HEXPIRE HEXPIREAT HPERSIST HPEXPIRE HPEXPIREAT");
        commands(since(800, 900), "HGETEX HSETEX");
        commands(since(800, 901), "HGETDEL");
        commands(since(800), "VADD VREM VSETATTR");
        commands(since(802), "XACKDEL XDELEX");
        commands(since(804), "DELEX TRIMSLOTS");
        commands(since(804, 901), "MSETEX");
        commands(since(NEVER, 900), "CLUSTER"); // Every server has it, but not the forms that Valkey logs.
        commands(since(806), "XCFGSET XIDMPRECORD");
        commands(since(808), "ARDEL ARDELRANGE ARINSERT ARMSET ARRING ARSEEK ARSET INCREX XNACK");
        commands(since(NEVER, 900), "DELIFEQ");
        commands(target -> target.dialect() == Dialect.KEYDB, "EXPIREMEMBER EXPIREMEMBERAT PEXPIREMEMBERAT");

        options(since(600), "SET", "KEEPTTL", from(3));
        options(since(602), "SET", "GET EXAT PXAT", from(3));
        options(since(804, 801), "SET", "IFEQ", from(3));
        options(since(804), "SET", "IFNE IFDEQ IFDNE", from(3));
        options(since(802), "BITOP", "DIFF DIFF1 ANDOR ONE", at(1));
        options(since(700), "EXPIRE EXPIREAT PEXPIRE PEXPIREAT", "NX XX GT LT", from(3));
        options(since(400), "FLUSHALL FLUSHDB", "ASYNC", at(1));
        options(since(602), "FLUSHALL FLUSHDB", "SYNC", at(1));
        options(since(602), "SCRIPT", "ASYNC SYNC", (command, word) -> command.is(1, "FLUSH") && command.is(2, word));
        options(since(300), "RESTORE", "REPLACE", from(4));
        options(since(500), "RESTORE RESTORE-ASKING", "ABSTTL IDLETIME FREQ", from(4));
        options(since(300), "ZADD", "NX XX CH INCR", CommandFeatures::leads);
        options(since(602), "ZADD", "GT LT", CommandFeatures::leads);
        options(since(602), "GEOADD", "NX XX CH", CommandFeatures::leads);
        options(since(602), "GEORADIUS GEORADIUSBYMEMBER", "ANY", from(7));
        options(since(NEVER, 900), "GEOSEARCHSTORE", "BYPOLYGON", from(3));
        options(since(808), "ZINTERSTORE ZUNIONSTORE", "COUNT", CommandFeatures::aggregates);
        options(since(NEVER, 901), "HSETEX", "NX XX", CommandFeatures::leads);
        options(since(602), "XADD XTRIM", "NOMKSTREAM MINID LIMIT", CommandFeatures::leads);
        options(since(802), "XADD XTRIM", "KEEPREF DELREF ACKED", CommandFeatures::leads);
        options(since(806), "XADD", "IDMP IDMPAUTO", CommandFeatures::leads);
        options(since(602), "XGROUP", "CREATECONSUMER", at(1));
        options(since(700), "XGROUP", "ENTRIESREAD", from(5));
        options(since(700), "XSETID", "ENTRIESADDED MAXDELETEDID", from(3));

        longer(since(302), "SPOP", 2, "with a count");
        longer(since(602), "LPOP RPOP", 2, "with a count");
        longer(since(400), "LPUSHX RPUSHX", 3, "with several elements");
        longer(since(400), "HSET", 4, "with several fields");

        Target.all().stream().map(Target::rdbVersion).distinct().forEach(CommandFeatures::payloads);
    }

    /** Tells whether a command has a word where an option goes, and not as a key or a value. */
    private interface Position {
        boolean holds(Command command, String word);
    }

    private CommandFeatures() {}

    static List<CommandFeature> of(String commandName) {
        return BY_COMMAND.getOrDefault(commandName, List.of());
    }

    /** Whether the target passes over a log's lines that start with {@code #}. Older servers exit on them. */
    public static boolean readsAnnotations(Target target) {
        return ANNOTATIONS.test(target);
    }

    /** Whether the target has no command of this name though another has, so that it would exit on a log with it. */
    public static boolean lacksCommand(Target target, String commandName) {
        List<CommandFeature> features = of(commandName);
        // A command's own row comes before those of its options.
        return !features.isEmpty()
                && features.get(0).isWholeCommand()
                && !features.get(0).isIn().test(target);
    }

    private static Predicate<Target> since(int redis) {
        return since(redis, redis <= 702 ? 702 : NEVER);
    }

    private static Predicate<Target> since(int redis, int valkey) {
        return target -> {
            int since = target.dialect() == Dialect.VALKEY ? valkey : redis;
            return target.dialect() == Dialect.KEYDB ? redis <= 602 : target.isAtLeast(since / 100, since % 100);
        };
    }

    private static void commands(Predicate<Target> isIn, String names) {
        for (String name : words(names)) {
            add(name, new CommandFeature(name, true, command -> true, isIn));
        }
    }

    private static void options(Predicate<Target> isIn, String names, String options, Position position) {
        for (String name : words(names)) {
            for (String word : words(options)) {
                add(name, new CommandFeature(name + " " + word, false, command -> position.holds(command, word), isIn));
            }
        }
    }

    private static void longer(Predicate<Target> isIn, String names, int oldCount, String description) {
        for (String name : words(names)) {
            add(name, new CommandFeature(name + " " + description, false, command -> command.count() > oldCount, isIn));
        }
    }

    /** A server refuses a {@code DUMP} payload whose footer names a format that it does not load. */
    private static void payloads(int format) {
        boolean isRedisOnly = format > LAST_FORMAT_BEFORE_FORK && format < FileHeader.OLDEST_VALKEY_VERSION;
        Predicate<Target> isIn =
                target -> format <= target.rdbVersion() && !(isRedisOnly && target.dialect() == Dialect.VALKEY);
        for (String name : words("RESTORE RESTORE-ASKING")) {
            add(name, new CommandFeature(name + " of format " + format, false, c -> formatOf(c, 3) == format, isIn));
        }
        add(
                "FUNCTION",
                new CommandFeature(
                        "FUNCTION RESTORE of format " + format,
                        false,
                        command -> command.is(1, "RESTORE") && formatOf(command, 2) == format,
                        isIn));
    }

    private static int formatOf(Command command, int index) {
        if (index >= command.count() || command.length(index) < PAYLOAD_FOOTER_SIZE) {
            return -1;
        }
        try {
            InputStream payload = command.open(index);
            payload.skipNBytes(command.length(index) - PAYLOAD_FOOTER_SIZE);
            return payload.read() | (payload.read() << 8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Position at(int index) {
        return (command, word) -> command.is(index, word);
    }

    private static Position from(int first) {
        return (command, word) -> command.hasFrom(first, word);
    }

    private static boolean aggregates(Command command, String word) {
        for (int at = 4; at < command.count(); at++) {
            if (command.is(at, "AGGREGATE") && command.is(at + 1, word)) {
                return true;
            }
        }
        return false;
    }

    private static boolean leads(Command command, String word) {
        return indexOfOption(command, word) > 0;
    }

    /** Where a word is among the options between the key and the data, which starts with a score, an ID or FIELDS; or -1. */
    public static int indexOfOption(Command command, String word) {
        for (int at = 2; at < command.count() && startsWithLetter(command, at) && !command.is(at, "FIELDS"); ) {
            if (command.is(at, word)) {
                return at;
            }
            at += 1 + operandCount(command, at);
        }
        return -1;
    }

    private static boolean startsWithLetter(Command command, int index) {
        return command.isInMemory(index)
                && command.length(index) > 0
                && Character.isLetter(command.array()[command.start(index)] & 0x7F)
                && !command.is(index, "INF");
    }

    private static int operandCount(Command command, int at) {
        if (command.is(at, "MAXLEN") || command.is(at, "MINID")) {
            return command.is(at + 1, "=") || command.is(at + 1, "~") ? 2 : 1;
        }
        if (command.is(at, "IDMP")) {
            return 2;
        }
        boolean isExpiry =
                command.is(at, "EX") || command.is(at, "PX") || command.is(at, "EXAT") || command.is(at, "PXAT");
        return isExpiry || command.is(at, "LIMIT") || command.is(at, "IDMPAUTO") ? 1 : 0;
    }

    private static void add(String commandName, CommandFeature feature) {
        BY_COMMAND.computeIfAbsent(commandName, unused -> new ArrayList<>()).add(feature);
    }

    private static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }
}
