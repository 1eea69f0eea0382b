package io.rdbkit.replay.commands;

import static io.rdbkit.replay.commands.ExpiryUnit.EX;
import static io.rdbkit.replay.commands.ExpiryUnit.EXAT;
import static io.rdbkit.replay.commands.ExpiryUnit.PX;
import static io.rdbkit.replay.commands.ExpiryUnit.PXAT;
import static io.rdbkit.replay.commands.ListCommands.End.LEFT;
import static io.rdbkit.replay.commands.ListCommands.End.RIGHT;
import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.Target;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandSpec;
import io.rdbkit.reader.commands.CommandTable;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.keyspace.Dataset;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * The one table from a command's name to its handler. A write that servers always log as another, such as {@code SPOP}
 * or {@code INCRBYFLOAT}, has no row. {@code CommandCoverageTest} holds the table to each server's list of commands.
 */
public final class Handlers {
    private interface Handler {
        void apply(Call call) throws IOException;
    }

    private record Row(CommandSpec spec, Handler handler) {}

    private static final Map<String, Row> ROWS = new HashMap<>();
    private static final Set<String> SCRIPTS = Set.of("EVAL", "EVALSHA", "FCALL");
    private static final Set<String> VECTOR_SETS = Set.of("VADD", "VREM", "VSETATTR");

    static {
        add("SET", StringCommands::set);
        add("SETNX MSETNX", StringCommands::setIfAbsent);
        add("SETEX", call -> StringCommands.setExpiring(call, EX));
        add("PSETEX", call -> StringCommands.setExpiring(call, PX));
        add("GETSET MSET", StringCommands::setEach);
        add("MSETEX", StringCommands::setEachWithOptions);
        add("DELEX", StringCommands::removeIf);
        add("APPEND", StringCommands::append);
        add("SETRANGE", StringCommands::setRange);
        add("INCR INCRBY", call -> StringCommands.increment(call, 1));
        add("DECR DECRBY", call -> StringCommands.increment(call, -1));

        add("SETBIT", BitCommands::setBit);
        add("BITOP", BitCommands::combine);
        add("BITFIELD", BitFieldCommand::apply);

        add("PFADD", HyperLogLogCommands::add);
        add("PFMERGE", HyperLogLogCommands::merge);
        add("PFCOUNT", HyperLogLogCommands::cacheCount);
        add("PFDEBUG", HyperLogLogCommands::debug);

        add("LPUSH", call -> ListCommands.push(call, LEFT));
        add("RPUSH", call -> ListCommands.push(call, RIGHT));
        add("LPUSHX", call -> ListCommands.pushIfExists(call, LEFT));
        add("RPUSHX", call -> ListCommands.pushIfExists(call, RIGHT));
        add("LPOP", call -> ListCommands.pop(call, LEFT));
        add("RPOP", call -> ListCommands.pop(call, RIGHT));
        add("LMOVE", ListCommands::move);
        add("RPOPLPUSH BRPOPLPUSH", ListCommands::moveTailToHead);
        add("LINSERT", ListCommands::insert);
        add("LSET", ListCommands::set);
        add("LREM", ListCommands::remove);
        add("LTRIM", ListCommands::trim);
        add("SORT", SortCommand::apply);

        add("SADD", SetCommands::add);
        add("SREM", SetCommands::remove);
        add("SMOVE", SetCommands::move);
        add("SUNIONSTORE", SetCommands::storeUnion);
        add("SINTERSTORE", SetCommands::storeIntersection);
        add("SDIFFSTORE", SetCommands::storeDifference);

        add("ZADD", SortedSetCommands::add);
        add("ZINCRBY", SortedSetCommands::increment);
        add("ZREM", SortedSetCommands::remove);
        add("ZPOPMIN", call -> SortedSetCommands.pop(call, false));
        add("ZPOPMAX", call -> SortedSetCommands.pop(call, true));
        add("ZREMRANGEBYRANK", call -> SortedSetCommands.removeRange(call, RangeKind.BYRANK));
        add("ZREMRANGEBYSCORE", call -> SortedSetCommands.removeRange(call, RangeKind.BYSCORE));
        add("ZREMRANGEBYLEX", call -> SortedSetCommands.removeRange(call, RangeKind.BYLEX));
        add("ZRANGESTORE", SortedSetCommands::storeRange);
        add("ZUNIONSTORE", SortedSetAlgebra::storeUnion);
        add("ZINTERSTORE", SortedSetAlgebra::storeIntersection);
        add("ZDIFFSTORE", SortedSetAlgebra::storeDifference);

        add("GEORADIUS", call -> GeoCommands.storeRadius(call, false));
        add("GEORADIUSBYMEMBER", call -> GeoCommands.storeRadius(call, true));
        add("GEOSEARCHSTORE", GeoCommands::storeSearch);

        add("HSET HMSET", HashCommands::set);
        add("HSETNX", HashCommands::setIfAbsent);
        add("HDEL", HashCommands::remove);
        add("HINCRBY", HashCommands::increment);
        add("HGETDEL", FieldExpiryCommands::removeListed);
        add("HSETEX", FieldExpiryCommands::set);
        add("HPEXPIREAT", FieldExpiryCommands::expire);
        add("HPERSIST", FieldExpiryCommands::persist);

        add("XADD", StreamEntryCommands::add);
        add("XTRIM", StreamEntryCommands::trim);
        add("XDEL", StreamEntryCommands::remove);
        add("XDELEX", StreamEntryCommands::removeWithPolicy);
        add("XSETID", StreamEntryCommands::setId);
        add("XCFGSET", IdempotencyCommands::configure);
        add("XIDMPRECORD", IdempotencyCommands::remember);
        add("XGROUP", ConsumerGroupCommands::manage);
        add("XCLAIM", PendingCommands::claim);
        add("XACK", PendingCommands::acknowledge);
        add("XACKDEL", PendingCommands::acknowledgeAndRemove);
        add("XNACK", PendingCommands::release);

        add("ARSET", ArrayCommands::setFrom);
        add("ARMSET", ArrayCommands::setEach);
        add("ARDEL", ArrayCommands::remove);
        add("ARDELRANGE", ArrayCommands::removeRanges);
        add("ARINSERT", ArrayCommands::insert);
        add("ARRING", ArrayCommands::insertInRing);
        add("ARSEEK", ArrayCommands::seek);

        add("DEL UNLINK GETDEL", KeyCommands::remove);
        add("RENAME", call -> KeyCommands.rename(call, true));
        add("RENAMENX", call -> KeyCommands.rename(call, false));
        add("COPY", KeyCommands::copy);
        add("MOVE", KeyCommands::move);
        add("EXPIRE", call -> KeyCommands.expire(call, EX));
        add("PEXPIRE", call -> KeyCommands.expire(call, PX));
        add("EXPIREAT", call -> KeyCommands.expire(call, EXAT));
        add("PEXPIREAT", call -> KeyCommands.expire(call, PXAT));
        add("PERSIST", KeyCommands::persist);
        add("RESTORE RESTORE-ASKING", PayloadCommand::apply);

        add("FLUSHDB", DatabaseCommands::flush);
        add("FLUSHALL", DatabaseCommands::flushAll);
        add("SWAPDB", DatabaseCommands::swap);
        add("TRIMSLOTS CLUSTER", SlotCommands::apply);
        add("FUNCTION", FunctionCommands::apply);

        // Servers before 7.0 log their cache of scripts, which is not data.
        add("SCRIPT PING PUBLISH SPUBLISH", call -> {});
    }

    private final Dataset dataset;
    private final Target server;
    private final Clock clock;

    /** Where releases differ, a command does what it does on {@code server}. */
    public Handlers(Dataset dataset, Target server, Clock clock) {
        this.dataset = dataset;
        this.server = server;
        this.clock = clock;
    }

    private static void add(String names, Handler handler) {
        for (String name : names.split(" ", -1)) {
            ROWS.put(name, new Row(requireNonNull(CommandTable.find(name), name), handler));
        }
    }

    public static Set<String> names() {
        return Set.copyOf(ROWS.keySet());
    }

    /** Applies a command whose arguments are all in memory, or throws {@link CommandError}. */
    public void apply(Command command) throws IOException {
        Row row = ROWS.get(command.name());
        if (row == null) {
            throw CommandError.unreplayable(describeUnknown(command.name()));
        }
        if (!row.spec.admits(command)) {
            throw CommandError.unreplayable("the wrong number of arguments");
        }
        try {
            row.handler.apply(new Call(command, dataset, server, clock));
        } finally {
            dataset.packOpenedValues();
        }
    }

    private static String describeUnknown(String name) {
        if (SCRIPTS.contains(name)) {
            return "a script, logged in place of its writes";
        }
        if (VECTOR_SETS.contains(name) || CommandTable.isModuleName(name)) {
            return "a module's command";
        }
        return CommandTable.find(name) == null ? "an unknown command" : "a command that Redis and Valkey do not log";
    }
}
