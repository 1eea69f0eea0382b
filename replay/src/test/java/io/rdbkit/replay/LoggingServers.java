package io.rdbkit.replay;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Real servers that keep a log. */
final class LoggingServers {
    private LoggingServers() {}

    static RedisServer start(String name, String... config) {
        List<String> logging = List.of("appendonly yes", "appendfsync no", "auto-aof-rewrite-percentage 0");
        return RedisServer.start(
                name, Stream.concat(logging.stream(), Stream.of(config)).toArray(String[]::new));
    }

    static Source logOf(RedisServer server) {
        return Source.of(server.socket()
                .resolveSibling(Servers.isAtLeast(server.name(), 7, 0) ? "appendonlydir" : "appendonly.aof"));
    }

    static void rewriteLog(RedisServer server) {
        server.call("BGREWRITEAOF");
        while (server.text("INFO", "persistence").matches("(?s).*aof_rewrite_(in_progress|scheduled):1.*")) {
            LockSupport.parkNanos(5_000_000);
        }
    }

    static ConversionReport convert(ReplayedLog log, String target, Set<LossKind> allowed, Path output)
            throws IOException {
        return Converter.convert(
                log.snapshot(),
                Destination.of(output),
                ConvertOptions.defaults().withTarget(Target.parse(target)).withAllowedLosses(allowed));
    }
}
