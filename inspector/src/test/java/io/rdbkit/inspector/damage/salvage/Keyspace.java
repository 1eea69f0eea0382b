package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.fixtures.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Kinds of data that are hard to salvage in different ways. A real server writes each. */
enum Keyspace {
    /** Every type, small and large, some with expiries, in three databases. */
    MIXED(3000, "hhzlssctbx"),
    /** Short records, among which a false length often lands on a real start. */
    COUNTERS(20_000, "c"),
    PACKED(3000, "hhhzl"),
    STREAMS(1500, "x"),
    /** Names that are random bytes, so that no text tells them from noise. */
    BINARY_NAMES(5000, "u"),
    /** Strings, and hashes with a few field expiries, whose other fields read as strings. */
    EXPIRING_FIELDS(3000, "ssccsce", "redis-8.8"),
    VALKEY_EXPIRING_FIELDS(3000, "ssccsche", "valkey-9.1");

    private static final String FILL = """
            local count, kinds, databases = tonumber(ARGV[1]), ARGV[2], tonumber(ARGV[3])
            math.randomseed(count)
            local random, call = math.random, redis.call
            local towns = {'oslo', 'quito', 'nairobi', 'perth', 'osaka', 'turin', 'lima'}
            local function item()
              if random(3) == 1 then return tostring(random(1000000)) end
              return towns[random(#towns)] .. string.format('-%x', random(16777215))
            end
            local function noise(length)
              local bytes = {}
              for i = 1, length do bytes[i] = random(0, 255) end
              return string.char(unpack(bytes))
            end
            local function size() return random(50) == 1 and random(130, 700) or random(3, 30) end
            for i = 1, count do
              local kind = kinds:sub(i % #kinds + 1, i % #kinds + 1)
              local key = kind == 'u' and noise(16) or kind .. ':item:' .. i
              redis.call('SELECT', random(databases) - 1)
              if kind == 'c' then call('SET', key, random(100000))
              elseif kind == 'u' then call('SET', key, noise(random(4, 100)))
              elseif kind == 's' then call('SET', key, string.rep(item(), random(5)) .. item() .. item())
              else
                for n = 1, size() do
                  if kind == 'h' then call('HSET', key, 'field' .. n, item())
                  elseif kind == 'b' then call('HSET', key, item(), n == 1 and noise(70) or item())
                  elseif kind == 'e' then
                    call('HSET', key, 'field' .. n, n == 1 and string.rep('long', 20) or item())
                    if n % 8 == 2 then call('HPEXPIREAT', key, '41024448' .. random(10000, 99999), 'FIELDS', 1, 'field' .. n) end
                  elseif kind == 'z' then call('ZADD', key, random(10000) / 4, item())
                  elseif kind == 'l' then call('RPUSH', key, item())
                  elseif kind == 't' then call('SADD', key, i % 3 == 0 and random(99999) or item())
                  else call('XADD', key, (1700000000000 + 50 * n) .. '-0', 'town', item(), 'n', n) end
                end
              end
              if kind == 'x' and random(3) == 1 then
                call('XGROUP', 'CREATE', key, 'readers', '0')
                call('XREADGROUP', 'GROUP', 'readers', 'first', 'COUNT', 3, 'STREAMS', key, '>')
              end
              if kind ~= 'c' and random(4) == 1 then
                call('PEXPIREAT', key, string.format('%.0f', 4102444800000 + random(1000000000)))
              end
            end
            """;

    private final int keyCount;
    private final String kinds;

    final String server;

    Keyspace(int keyCount, String kinds) {
        this(keyCount, kinds, "redis-7.0");
    }

    Keyspace(int keyCount, String kinds, String server) {
        this.server = server;
        this.keyCount = keyCount;
        this.kinds = kinds;
    }

    byte[] dump(Path folder) throws IOException {
        return dump(folder, keyCount);
    }

    /** The data is the same each time. Its order is the server's, which is not. */
    byte[] dump(Path folder, int keys) throws IOException {
        try (RedisServer writer = RedisServer.start(server)) {
            writer.call("EVAL", FILL, 0, keys, kinds, this == MIXED ? 3 : 1);
            return Files.readAllBytes(writer.save(folder.resolve(name() + keys + ".rdb")));
        }
    }
}
