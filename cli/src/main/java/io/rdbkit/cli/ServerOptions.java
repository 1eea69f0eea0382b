package io.rdbkit.cli;

import io.rdbkit.converter.Target;
import io.rdbkit.inspector.Allocator;
import io.rdbkit.reader.UsageException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The server that memory is estimated for. */
final class ServerOptions {
    @Option(
            names = "--server",
            paramLabel = "TARGET",
            order = 15,
            description =
                    "Estimate memory for this server, such as redis-7.0. The default is the one that wrote the file.")
    @Nullable
    String server;

    @Option(
            names = "--allocator",
            paramLabel = "NAME",
            order = 16,
            description =
                    "That server's allocator: jemalloc (the default), system-jemalloc (Debian's and Ubuntu's packages) or libc.")
    @Nullable
    String allocator;

    boolean isGiven() {
        return server != null || allocator != null;
    }

    Optional<Target> server() {
        return Optional.ofNullable(server).map(Target::parse);
    }

    Allocator allocator() {
        // INFO adds a version, as in jemalloc-5.3.0.
        String name = allocator == null ? "jemalloc" : allocator.strip().replaceFirst("-[\\d.]+$", "");
        for (Allocator known : Allocator.values()) {
            if (known.label().equalsIgnoreCase(name)) {
                return known;
            }
        }
        throw new UsageException("--allocator takes jemalloc, system-jemalloc or libc, not '" + allocator + "'.");
    }
}
