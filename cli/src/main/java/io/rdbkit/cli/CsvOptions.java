package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.inspector.ExportFormat;
import io.rdbkit.inspector.ExportOptions;
import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code export} takes for the memory table. */
final class CsvOptions {
    @Mixin
    ServerOptions server = new ServerOptions();

    @Option(names = "--idle", order = 19, description = "For csv: add the columns idle_seconds and frequency.")
    boolean showsAccess;

    ExportOptions applyTo(ExportOptions options, String input, InputOptions inputs, Console console)
            throws IOException {
        if ((server.isGiven() || showsAccess) && options.format() != ExportFormat.CSV) {
            throw new UsageException(
                    "--server, --allocator, --config, --since and --idle are for --format csv. For resp, use --to.");
        }
        MemoryOptions estimate = server.applyTo(MemoryOptions.defaults(), List.of(input), inputs, console);
        if (!estimate.older().isEmpty() && (showsAccess || estimate.servers().size() > 1)) {
            throw new UsageException("with --since the table has a row for each prefix and type, on one server. "
                    + "Leave out --idle and any further --server.");
        }
        return options.withEstimate(estimate).withAccessColumns(showsAccess);
    }
}
