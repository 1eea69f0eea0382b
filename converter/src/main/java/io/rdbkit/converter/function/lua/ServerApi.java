package io.rdbkit.converter.function.lua;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * All that a library can reach while it loads: the table {@code redis}, which Valkey also calls {@code server}. A server
 * hides even Lua's own functions until later.
 */
final class ServerApi {
    private static final int NAME_BYTES = 112;
    private static final Pattern FUNCTION_NAME = Pattern.compile("\\w++");
    private static final List<String> LOG_LEVELS = List.of("LOG_DEBUG", "LOG_VERBOSE", "LOG_NOTICE", "LOG_WARNING");
    private static final Set<String> FLAGS =
            Set.of("no-writes", "allow-oom", "allow-stale", "no-cluster", "allow-cross-slot-keys");
    private static final Set<String> VERSION_FIELDS =
            Set.of("REDIS_VERSION", "REDIS_VERSION_NUM", "VALKEY_VERSION", "VALKEY_VERSION_NUM", "SERVER_NAME");

    final Set<String> functionNames = new LinkedHashSet<>();
    boolean usesValkeysName;

    private final Budget budget;
    private final boolean mayOfferMore;
    private final Values.Callable register = this::register;
    private final Values.Callable log = this::log;
    private final LuaTable redis;

    ServerApi(Budget budget, boolean mayOfferMore) {
        this.budget = budget;
        this.mayOfferMore = mayOfferMore;
        redis = new LuaTable(budget);
    }

    Object global(String name) throws Halt {
        usesValkeysName |= name.equals("server");
        if (!name.equals("redis") && !name.equals("server")) {
            throw unknown("the global " + Halt.quote(name) + " does not exist while a library loads");
        }
        return redis;
    }

    boolean isServersTable(Object value) {
        return redis.equals(value);
    }

    Object field(Object key) throws Halt {
        if (key.equals("register_function")) {
            return register;
        } else if (key.equals("log")) {
            return log;
        } else if (key instanceof String name && LOG_LEVELS.contains(name)) {
            return (double) LOG_LEVELS.indexOf(name);
        } else if (key instanceof String name && VERSION_FIELDS.contains(name)) {
            throw Halt.doubt("it asks which server loads it");
        }
        throw unknown(Values.describe(key) + " is not in the server's table while a library loads");
    }

    private Halt unknown(String reason) {
        return mayOfferMore ? Halt.doubt(reason + ", unless a later server has added it") : Halt.refusal(reason);
    }

    private List<Object> log(List<Object> arguments) throws Halt {
        if (arguments.size() < 2) {
            throw Halt.refusal("log needs a level and a message");
        }
        budget.read(arguments.get(0));
        double level = Values.number(arguments.get(0));
        // A server cuts the fraction off first.
        if (level <= -1 || level >= LOG_LEVELS.size()) {
            throw unknown("log has no such level");
        }
        if (Double.isNaN(level)) {
            throw Halt.doubt("it logs at a level that is NaN");
        }
        return List.of();
    }

    private List<Object> register(List<Object> arguments) throws Halt {
        switch (arguments.size()) {
            case 1 -> registerByNames(ownTable(arguments.get(0)));
            case 2 -> add(arguments.get(0), arguments.get(1));
            default -> throw unknown("register_function does not take " + arguments.size() + " arguments");
        }
        return List.of();
    }

    private LuaTable ownTable(Object value) throws Halt {
        if (isServersTable(value)) {
            throw Halt.refusal("register_function is given the server's own table");
        }
        return LuaTable.of(value);
    }

    private void registerByNames(LuaTable settings) throws Halt {
        if (!settings.hasOnlyNames()) {
            throw Halt.refusal("register_function is given a setting that has no name");
        }
        Object name = Values.NIL;
        Object callback = Values.NIL;
        for (Object key : settings.named().keySet()) {
            Object value = settings.get(key);
            switch (word(key)) {
                case "function_name" -> {
                    if (!Values.isNil(name)) {
                        throw Halt.doubt("it gives a function two names");
                    }
                    name = value;
                }
                case "callback" -> callback = function(value);
                case "flags" -> checkFlags(ownTable(value));
                case "description" -> {
                    if (!Values.isText(value)) {
                        throw Values.misuse(value, "a description");
                    }
                }
                default -> throw unknown("register_function has no setting " + Values.describe(key));
            }
        }
        add(name, callback);
    }

    private void checkFlags(LuaTable flags) throws Halt {
        for (int position = 1; !Values.isNil(flags.get((double) position)); position++) {
            Object flag = flags.get((double) position);
            if (!FLAGS.contains(word(flag))) {
                throw unknown(Values.describe(flag) + " is not a function's flag");
            }
        }
    }

    /** A server compares settings and flags as C strings, in either case. */
    private String word(Object value) throws Halt {
        budget.spend(1);
        budget.read(value);
        return value instanceof String text ? Values.beforeZero(text).toLowerCase(Locale.ROOT) : "";
    }

    private static Object function(Object value) throws Halt {
        if (!(value instanceof Values.Callable)) {
            throw Values.misuse(value, "a callback");
        }
        return value;
    }

    private void add(Object nameValue, Object callback) throws Halt {
        function(callback);
        if (!Values.isText(nameValue)) {
            throw Values.misuse(nameValue, "a function's name");
        }
        String name = Values.text(nameValue);
        budget.allocate(NAME_BYTES + (long) name.length());
        if (!FUNCTION_NAME.matcher(name).matches()) {
            throw Halt.refusal("the function name " + Halt.quote(name) + " is not letters, digits and underscores");
        }
        if (!functionNames.add(name)) {
            throw Halt.refusal("the function " + Halt.quote(name) + " is registered twice");
        }
    }
}
