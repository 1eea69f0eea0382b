package io.rdbkit.reader.commands;

import static io.rdbkit.reader.ValueType.ARRAY;
import static io.rdbkit.reader.ValueType.HASH;
import static io.rdbkit.reader.ValueType.LIST;
import static io.rdbkit.reader.ValueType.MODULE;
import static io.rdbkit.reader.ValueType.SET;
import static io.rdbkit.reader.ValueType.SORTED_SET;
import static io.rdbkit.reader.ValueType.STREAM;
import static io.rdbkit.reader.ValueType.STRING;
import static io.rdbkit.reader.commands.KeyPositions.FIRST;
import static io.rdbkit.reader.commands.KeyPositions.NONE;
import static io.rdbkit.reader.commands.KeyPositions.both;
import static io.rdbkit.reader.commands.KeyPositions.counted;
import static io.rdbkit.reader.commands.KeyPositions.range;
import static io.rdbkit.reader.commands.KeyPositions.storing;

import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.commands.CommandSpec.Keys;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The commands that Redis, Valkey and KeyDB have without modules, and the one place that says which arguments are keys.
 * {@code CommandTableTest} holds it to each server's {@code COMMAND} reply.
 */
public final class CommandTable {
    private static final Map<String, CommandSpec> BY_NAME = new HashMap<>();

    // Each word is a name and its arity.
    static {
        add(STRING, FIRST, """
                APPEND:3 BITFIELD:-2 DECR:2 DECRBY:3 DELEX:-2 DELIFEQ:3 GETDEL:2 GETEX:-2 GETSET:3 INCR:2 INCRBY:3
                INCRBYFLOAT:3 INCREX:-2 PFADD:-2 PSETEX:4 SET:-3 SETBIT:4 SETEX:4 SETNX:3 SETRANGE:4""");
        add(STRING, range(1, -1, 1), "PFCOUNT:-2 PFMERGE:-2");
        add(STRING, range(1, -1, 2), "MSET:-3 MSETNX:-3");
        add(STRING, range(2, 2, 1), "PFDEBUG:-3");
        add(STRING, range(2, -1, 1), "BITOP:-4");
        add(STRING, counted(1, 2), "MSETEX:-4");

        add(LIST, FIRST, "LINSERT:5 LPOP:-2 LPUSH:-3 LPUSHX:-3 LREM:4 LSET:4 LTRIM:4 RPOP:-2 RPUSH:-3 RPUSHX:-3");
        add(LIST, range(1, 2, 1), "BLMOVE:6 BRPOPLPUSH:4 LMOVE:5 RPOPLPUSH:3");
        add(LIST, range(1, -2, 1), "BLPOP:-3 BRPOP:-3");
        add(LIST, counted(1, 1), "LMPOP:-4");
        add(LIST, counted(2, 1), "BLMPOP:-5");

        add(SET, FIRST, "SADD:-3 SPOP:-2 SREM:-3");
        add(SET, range(1, 2, 1), "SMOVE:4");
        add(SET, range(1, -1, 1), "SDIFFSTORE:-3 SINTERSTORE:-3 SUNIONSTORE:-3");

        add(SORTED_SET, FIRST, """
                GEOADD:-5 ZADD:-4 ZINCRBY:4 ZPOPMAX:-2 ZPOPMIN:-2 ZREM:-3 ZREMRANGEBYLEX:4 ZREMRANGEBYRANK:4
                ZREMRANGEBYSCORE:4""");
        add(SORTED_SET, range(1, 2, 1), "GEOSEARCHSTORE:-8 ZRANGESTORE:-5");
        add(SORTED_SET, range(1, -2, 1), "BZPOPMAX:-3 BZPOPMIN:-3");
        add(SORTED_SET, counted(1, 1), "ZMPOP:-4");
        add(SORTED_SET, counted(2, 1), "BZMPOP:-5");
        add(SORTED_SET, both(FIRST, counted(2, 1)), "ZDIFFSTORE:-4 ZINTERSTORE:-4 ZUNIONSTORE:-4");
        add(SORTED_SET, storing(5), "GEORADIUSBYMEMBER:-5");
        add(SORTED_SET, storing(6), "GEORADIUS:-6");

        add(HASH, FIRST, """
                HDEL:-3 HEXPIRE:-6 HEXPIREAT:-6 HGETDEL:-5 HGETEX:-5 HINCRBY:4 HINCRBYFLOAT:4 HMSET:-4 HPERSIST:-5
                HPEXPIRE:-6 HPEXPIREAT:-6 HSET:-4 HSETEX:-6 HSETNX:4""");

        add(STREAM, FIRST, """
                XACK:-4 XACKDEL:-6 XADD:-5 XAUTOCLAIM:-6 XCFGSET:-2 XCLAIM:-6 XDEL:-3 XDELEX:-5 XIDMPRECORD:5 XNACK:-7
                XSETID:-3 XTRIM:-4""");
        add(STREAM, range(2, 2, 1), "XGROUP:-2");
        add(STREAM, KeyPositions::streams, "XREADGROUP:-7");

        add(ARRAY, FIRST, "ARDEL:-3 ARDELRANGE:-4 ARINSERT:-3 ARMSET:-4 ARRING:-4 ARSEEK:3 ARSET:-4");
        add(MODULE, FIRST, "VADD:-5 VREM:3 VSETATTR:4");

        add(null, FIRST, """
                EXPIRE:-3 EXPIREAT:-3 MOVE:-3 PERSIST:-2 PEXPIRE:-3 PEXPIREAT:-3 RESTORE:-4 RESTORE-ASKING:-4
                EXPIREMEMBER:-4 EXPIREMEMBERAT:4 PEXPIREMEMBERAT:4""");
        add(null, range(1, 2, 1), "COPY:-3 RENAME:3 RENAMENX:3");
        add(null, range(1, -1, 1), "DEL:-2 UNLINK:-2");
        add(null, range(3, 3, 1), "MIGRATE:-6");
        add(null, counted(2, 1), "EVAL:-3 EVALSHA:-3 FCALL:-3");
        add(null, storing(2), "SORT:-2");
        add(null, NONE, """
                EXEC:1 FLUSHALL:-1 FLUSHDB:-1 FUNCTION:-2 MULTI:1 PUBLISH:3 SCRIPT:-2 SELECT:2 SPUBLISH:3 SWAPDB:3
                TRIMSLOTS:-5""");
        addUnlogged("""
                ACL ARCOUNT ARGET ARGETRANGE ARGREP ARINFO ARLASTITEMS ARLEN ARMGET ARNEXT AROP ARSCAN ASKING AUTH
                BGREWRITEAOF BGSAVE BITCOUNT BITFIELD_RO BITPOS CLIENT CLUSTER CLUSTERSCAN COMMAND COMMANDLOG CONFIG
                DBSIZE DEBUG DIGEST DISCARD DUMP ECHO EVALSHA_RO EVAL_RO EXISTS EXPIRETIME FAILOVER FCALL_RO GEODIST
                GEOHASH GEOPOS GEORADIUSBYMEMBER_RO GEORADIUS_RO GEOSEARCH GET GETBIT GETRANGE HELLO HEXISTS HEXPIRETIME
                HGET HGETALL HKEYS HLEN HMGET HOST: HOTKEYS HPEXPIRETIME HPTTL HRANDFIELD HSCAN HSTRLEN HTTL HVALS INFO
                KEYS LASTSAVE LATENCY LCS LINDEX LLEN LOLWUT LPOS LRANGE MEMORY MGET MODULE MONITOR OBJECT PEXPIRETIME
                PFSELFTEST PING POST PSUBSCRIBE PSYNC PTTL PUBSUB PUNSUBSCRIBE QUIT RANDOMKEY READONLY READWRITE
                REPLCONF REPLICAOF RESET ROLE SAVE SCAN SCARD SDIFF SHUTDOWN SINTER SINTERCARD SISMEMBER SLAVEOF SLOWLOG
                SMEMBERS SMISMEMBER SORT_RO SRANDMEMBER SSCAN SSUBSCRIBE STRALGO STRLEN SUBSCRIBE SUBSTR SUNION
                SUNSUBSCRIBE SYNC TIME TOUCH TTL TYPE UNSUBSCRIBE UNWATCH VCARD VDIM VEMB VGETATTR VINFO VISMEMBER
                VLINKS VRANDMEMBER VRANGE VSIM WAIT WAITAOF WATCH XINFO XLEN XPENDING XRANGE XREAD XREVRANGE ZCARD
                ZCOUNT ZDIFF ZINTER ZINTERCARD ZLEXCOUNT ZMSCORE ZRANDMEMBER ZRANGE ZRANGEBYLEX ZRANGEBYSCORE ZRANK
                ZREVRANGE ZREVRANGEBYLEX ZREVRANGEBYSCORE ZREVRANK ZSCAN ZSCORE ZUNION""");
    }

    private CommandTable() {}

    private static void add(@Nullable ValueType type, Keys keys, String words) {
        for (String word : words.split("\\s+", -1)) {
            String name = word.substring(0, word.indexOf(':'));
            BY_NAME.put(
                    name, new CommandSpec(name, Integer.parseInt(word.substring(name.length() + 1)), true, type, keys));
        }
    }

    /** A server runs these if it meets them in a log, but never writes them there. */
    private static void addUnlogged(String names) {
        for (String name : names.split("\\s+", -1)) {
            BY_NAME.put(name, new CommandSpec(name, -1, false, null, NONE));
        }
    }

    /** The command of this {@linkplain Command#name() name}, or null if it is a module's or none at all. */
    public static @Nullable CommandSpec find(String name) {
        return BY_NAME.get(name);
    }

    /** The indexes of a command's keys. One that is not in the table is taken to have its key first, as modules' do. */
    public static BitSet likelyKeys(Command command) {
        BitSet indexes = new BitSet();
        CommandSpec spec = find(command.name());
        (spec == null ? FIRST : spec.keys()).forEach(command, indexes::set);
        return indexes;
    }

    public static Collection<CommandSpec> all() {
        return Collections.unmodifiableCollection(BY_NAME.values());
    }

    /** Whether a name has the form that modules give their commands, such as {@code JSON.SET} or {@code _FT.DEL}. */
    public static boolean isModuleName(String name) {
        return name.matches("[A-Z0-9_-]+(\\.[A-Z0-9_-]+)+");
    }
}
