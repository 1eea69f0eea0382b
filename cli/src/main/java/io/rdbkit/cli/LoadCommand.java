package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Names no class of the live module, since the help and every misspelt command read this one. */
@Command(
        description =
                "Load a snapshot into a running server or cluster, and refuse to lose or overwrite data in silence.",
        footer = {
            "  rdbkit load dump.rdb redis://cache.example --check",
            "  rdbkit load dump.rdb 'rediss://app@cache.example:6380?cacert=ca.pem' --dry-run",
            "  rdbkit load night.rdb unix:///run/redis.sock --match 'cart:*' --on-existing replace",
            "  rdbkit load redis://old-cluster redis://new-cluster",
            "",
            "A URL takes the parameters password-file, password-env, cacert, cert, key and timeout (in",
            "seconds). If it gives no password and the server wants one, RDBKIT_PASSWORD is used."
        })
final class LoadCommand extends ReportingCommand {
    @Parameters(index = "0", paramLabel = "IN", description = InputOptions.DESCRIPTION)
    String input = "";

    @Parameters(
            index = "1",
            paramLabel = "URL",
            description =
                    "The server, or any node of the cluster: redis://host:port, rediss:// for TLS, or unix:///path.")
    String url = "";

    @Option(
            names = "--on-existing",
            paramLabel = "WHAT",
            order = 5,
            description =
                    "Where the server has a key or library already: stop before any write (the default), skip or replace.")
    String onExisting = "stop";

    @Mixin
    TargetOptions target = new TargetOptions();

    @Option(names = "--dry-run", order = 20, description = "Report what would happen, and write nothing.")
    boolean dryRun;

    @Option(
            names = "--check",
            order = 21,
            description = "Read every key back afterwards, and compare it with the input.")
    boolean check;

    @Option(names = "--rate", paramLabel = "N", order = 22, description = "Write at most N keys a second.")
    @Nullable
    String rate;

    @Mixin
    ReshapeOptions reshape = new ReshapeOptions();

    @Mixin
    InputOptions inputs = new InputOptions();

    @Mixin
    ThreadsOption threads = new ThreadsOption();

    @Override
    int run(Console console) throws IOException {
        if (!ServerArguments.isServer(url)) {
            throw new UsageException(
                    "the second argument must be the server's URL, such as redis://host:6379, rediss://host or unix:///path."
                            + (ServerArguments.isServer(input)
                                    ? " To save a server in a file, use `rdbkit convert`."
                                    : ""));
        }
        if (dryRun && check) {
            throw new UsageException("a dry run writes nothing that --check could check. Leave one of them out.");
        }
        int exitCode = new LoadRun(this, console).run();
        reshape.filters.warnOfUnmatchedNames(console);
        return exitCode;
    }
}
