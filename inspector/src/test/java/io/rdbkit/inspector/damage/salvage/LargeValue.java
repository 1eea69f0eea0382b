package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * One value of 200,000 elements among string keys, as a real server writes it. The elements have the names and the
 * values of those keys, or others just like them.
 */
enum LargeValue {
    /** Every third element is empty, so that the list reads as string keys. */
    LINKED_LIST("redis-2.8", "call('RPUSH', big, i % 3 == 0 and '' or name)"),
    QUICKLIST("redis-7.0", "call('RPUSH', big, name)"),
    SET("redis-7.0", "call('SADD', big, name)"),
    SORTED_SET("redis-7.0", "call('ZADD', big, i % 2 * i, name)"),
    HASH("redis-7.0", "call('HSET', big, name, i % 5 == 0 and '' or value)"),
    PENDING_ENTRIES("redis-7.0", Lua.PENDING),
    PENDING_ENTRIES_8_8("redis-8.8", Lua.PENDING),
    ARRAY("redis-8.8", "call('ARSET', big, i * 3, name)"),
    ONE_EXPIRING_FIELD_7_4("redis-7.4", Lua.FIELD + "if i == 1 then expire(name, 0) end"),
    SOME_EXPIRING_FIELDS_7_4("redis-7.4", Lua.FIELD + "if i % 10 == 0 then expire(name, i) end"),
    ONE_EXPIRING_FIELD("redis-8.8", Lua.FIELD + "if i == 1 then expire(name, 0) end"),
    /** An expiry this close to the earliest is one byte, which reads as a type. */
    MANY_EXPIRING_FIELDS("redis-8.8", Lua.FIELD + "if i % 2 == 0 then expire(name, i % 7) end"),
    VALKEY_EXPIRING_FIELDS("valkey-9.1", Lua.FIELD + "if i % 10 == 0 then expire(name, i) end");

    static final String NAME = "user:all";
    static final int ELEMENT_COUNT = 200_000;
    static final int KEY_COUNT = 20_000;

    private static final class Lua {
        static final String FIELD = "call('HSET', big, name, value) ";
        static final String PENDING = """
                call('XADD', big, (1700000000000 + (i - i % 3)) .. '-' .. i % 3, name, value)
                if i == count then
                  call('XGROUP', 'CREATE', big, 'readers', '0')
                  call('XREADGROUP', 'GROUP', 'readers', 'first', 'STREAMS', big, '>')
                end
                """;

        static final String FILL = """
                local big, count, keys, call = ARGV[1], tonumber(ARGV[2]), tonumber(ARGV[3]), redis.call
                local function expire(field, after)
                  call('HPEXPIREAT', big, string.format('%.0f', 4102444800000 + after), 'FIELDS', 1, field)
                end
                for i = 1, keys do call('SET', 'user:' .. i, 'name-' .. i * 7) end
                for i = 1, count do
                  local name, value = 'user:' .. i, 'name-' .. i
                  ADD
                end
                """;
    }

    final String server;
    private final String add;

    LargeValue(String server, String add) {
        this.server = server;
        this.add = add;
    }

    /** The server that loads the rescues, which must be new enough to give digests of values. */
    String judge() {
        return Servers.isAtLeast(server, 7, 0) ? server : "redis-7.0";
    }

    byte[] dump(Path folder) throws IOException {
        try (RedisServer writer = RedisServer.start(server)) {
            writer.call("EVAL", Lua.FILL.replace("  ADD", add), 0, NAME, ELEMENT_COUNT, KEY_COUNT);
            return Files.readAllBytes(writer.save(folder.resolve(name() + ".rdb")));
        }
    }
}
