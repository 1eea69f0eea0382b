package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.LoadSummary;
import io.rdbkit.cli.view.Text;
import io.rdbkit.live.LoadOptions;
import io.rdbkit.live.LoadReport;
import io.rdbkit.live.LoadStoppedException;
import io.rdbkit.live.Loader;
import io.rdbkit.live.OnExisting;
import io.rdbkit.live.Server;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Runs a {@link LoadCommand}, and says what was written however it ends. */
final class LoadRun {
    /** What a shell reports for a process that Ctrl-C ended. The JVM exits with it by itself. */
    private static final int INTERRUPTED = 130;

    private final LoadCommand command;
    private final Console console;
    private final Server server;
    private final CompletableFuture<Boolean> reported = new CompletableFuture<>();
    private volatile boolean isWriting;
    private volatile boolean isInterrupted;

    LoadRun(LoadCommand command, Console console) {
        this.command = command;
        this.console = console;
        server = Server.at(command.url);
    }

    int run() throws IOException {
        LoadOptions options = options();
        Source source = command.inputs.source(command.input, console);
        if (command.dryRun) {
            return reportForecast(new LoadSummary(Loader.dryRun(source, server, options), server, options));
        }
        Thread hook = new Thread(this::stopInGoodOrder, "rdbkit-stop");
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            return load(source, options.withStopSignal(this::shouldStop));
        } finally {
            reported.complete(true);
            removeHook(hook);
        }
    }

    private LoadOptions options() {
        LoadOptions options = LoadOptions.defaults()
                .withConversion(
                        command.reshape.applyTo(command.target.options()).withThreads(command.threads.count()))
                .withOnExisting(onExisting())
                .withCheck(command.check);
        if (command.rate == null) {
            return options;
        }
        if (!command.rate.strip().matches("0*[1-9]\\d{0,11}")) {
            throw new UsageException("--rate takes a number of keys a second, from 1 up, not '" + command.rate + "'.");
        }
        return options.withRate(Long.parseLong(command.rate.strip()));
    }

    private OnExisting onExisting() {
        for (OnExisting known : OnExisting.values()) {
            if (known.name().equalsIgnoreCase(command.onExisting.strip())) {
                return known;
            }
        }
        throw new UsageException("--on-existing takes stop, skip or replace, not '" + command.onExisting + "'.");
    }

    private int reportForecast(LoadSummary summary) throws IOException {
        if (command.json) {
            Json.print(console, out -> summary.writeJson(out, true, false));
        } else {
            console.print(summary.forecast());
        }
        return summary.wouldStop() ? ExitCode.DATA_LOSS : ExitCode.DONE;
    }

    private int load(Source source, LoadOptions options) throws IOException {
        try {
            return report(Loader.load(source, server, options), options, null);
        } catch (LoadStoppedException stop) {
            return report(stop.report(), options, stop);
        }
    }

    private int report(LoadReport report, LoadOptions options, @Nullable LoadStoppedException stop) throws IOException {
        LoadSummary summary = new LoadSummary(report, server, options);
        int exitCode = stop == null ? ExitCode.DONE : exitCode(stop);
        if (stop != null) {
            console.remark("rdbkit: " + summary.stop(stop).stripTrailing());
        } else if (!command.json) {
            console.remark(summary.success().stripTrailing());
        }
        if (command.json) {
            Json.print(console, out -> {
                if (stop != null) {
                    out.writeObjectFieldStart("error");
                    out.writeNumberField("exit_code", exitCode);
                    out.writeStringField("message", Text.inert(String.valueOf(stop.getMessage())));
                    out.writeEndObject();
                }
                summary.writeJson(out, false, stop == null && options.checks());
            });
            console.flush();
        }
        return exitCode;
    }

    private static int exitCode(LoadStoppedException stop) {
        return switch (stop.reason()) {
            case EXISTING -> ExitCode.DATA_LOSS;
            case DAMAGE -> ExitCode.BAD_INPUT;
            case FAILURE -> ExitCode.FILE_ERROR;
            case SIGNAL -> INTERRUPTED;
            case DIFFERENCES -> ExitCode.DIFFERENT;
        };
    }

    /** Each side sets its own flag before it reads the other's, so the hook never says "nothing" of a load that goes on. */
    private boolean shouldStop() {
        if (!isWriting) {
            isWriting = true;
        }
        return isInterrupted;
    }

    /** The JVM ends when this returns. The wait is bounded, since each of the load's own is. */
    private void stopInGoodOrder() {
        isInterrupted = true;
        if (isWriting) {
            reported.join();
        } else if (!reported.isDone()) {
            console.remark("rdbkit: the load was interrupted. Nothing was written.");
        }
    }

    private static void removeHook(Thread hook) {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException stopping) {
            // The hook is running, and finds nothing to wait for.
        }
    }
}
