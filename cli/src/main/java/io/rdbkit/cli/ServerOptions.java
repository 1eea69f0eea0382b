package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.Text;
import io.rdbkit.converter.Target;
import io.rdbkit.inspector.Allocator;
import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.inspector.ServerSettings;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The servers that memory is estimated for, and the older snapshots that it is compared with. */
final class ServerOptions {
    @Option(
            names = "--server",
            paramLabel = "TARGET",
            split = ",",
            order = 15,
            description =
                    "Estimate memory for this server, such as redis-7.0. Repeat it to compare several. The default is the one that wrote the file.")
    List<String> servers = new ArrayList<>();

    @Option(
            names = "--allocator",
            paramLabel = "NAME",
            order = 16,
            description =
                    "That server's allocator: jemalloc (the default), system-jemalloc (Debian's and Ubuntu's packages) or libc.")
    @Nullable
    String allocator;

    @Option(
            names = "--config",
            paramLabel = "NAME=VALUE|FILE",
            order = 17,
            description =
                    "One of that server's settings, such as hash-max-listpack-entries=1024, or its redis.conf. May be repeated; the last wins.")
    List<String> configs = new ArrayList<>();

    @Option(
            names = "--since",
            paramLabel = "OLDER",
            order = 18,
            description =
                    "Show the change by prefix and type since this snapshot. Repeat it for each node of a cluster.")
    List<String> older = new ArrayList<>();

    boolean isGiven() {
        return !servers.isEmpty() || allocator != null || !configs.isEmpty() || !older.isEmpty();
    }

    MemoryOptions applyTo(MemoryOptions options, List<String> inputNames, InputOptions inputs, Console console)
            throws IOException {
        InputOptions.checkOneStandardInput(
                Stream.concat(inputNames.stream(), older.stream()).toList());
        if (!older.isEmpty() && older.size() != inputNames.size()) {
            // After `--since old*.rdb`, the shell makes inputs of all those files but the first.
            console.remark("Warning: Comparing " + Text.count(inputNames.size(), "input") + " with "
                    + Text.count(older.size(), "older snapshot") + ". Each older one needs its own --since.");
        }
        return options.withServers(servers.stream().map(Target::parse).toList())
                .withAllocator(allocator())
                .withSettings(settings())
                .withOlder(
                        older.stream().map(name -> inputs.source(name, console)).toList());
    }

    private ServerSettings settings() throws IOException {
        ServerSettings settings = ServerSettings.defaults();
        for (String config : configs) {
            // A space may stand for the equals sign, as in redis.conf. A path has a slash, or ends in .conf.
            Matcher setting = Pattern.compile("\\s*([\\w-]+)(?:\\s*=|\\s)([^/]*)(?<!\\.conf)")
                    .matcher(config);
            settings = setting.matches()
                    ? settings.with(setting.group(1), setting.group(2))
                    : settings.withFile(PathArguments.path(config));
        }
        return settings;
    }

    private Allocator allocator() {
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
