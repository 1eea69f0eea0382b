package io.rdbkit.inspector;

import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.RedisServer;

/** What a real server says of its memory. */
final class ServerMemory {
    private ServerMemory() {}

    static long used(RedisServer server) {
        return Long.parseLong(server.text("INFO", "memory").replaceFirst("(?s).*\nused_memory:(\\d+).*", "$1"));
    }

    /** The options for this server, with its allocator, and with settings in the form of {@code redis.conf}. */
    static MemoryOptions optionsFor(RedisServer server, String... config) {
        ServerSettings settings = ServerSettings.defaults();
        for (String line : config) {
            settings = settings.with(line.substring(0, line.indexOf(' ')), line.substring(line.indexOf(' ')));
        }
        return MemoryOptions.defaults()
                .withServer(Target.parse(server.name()))
                .withAllocator(allocatorOf(server))
                .withSettings(settings);
    }

    private static Allocator allocatorOf(RedisServer server) {
        if (server.text("INFO", "memory").contains("mem_allocator:libc")) {
            return Allocator.LIBC;
        }
        return server.text("MEMORY", "MALLOC-STATS").contains("Quantum size: 8")
                ? Allocator.JEMALLOC
                : Allocator.SYSTEM_JEMALLOC;
    }
}
