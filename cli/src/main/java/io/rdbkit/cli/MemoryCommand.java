package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.MemoryText;
import io.rdbkit.inspector.MemoryEstimator;
import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.inspector.MemoryReport;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        description = "Estimate where a server's memory goes: by type, database, expiry, prefix and key.",
        footer = {
            "  rdbkit memory dump.rdb",
            "  rdbkit memory dump.rdb --server redis-7.4            what an upgrade would change",
            "  rdbkit memory dump.rdb --match 'cache:*' --top 50    look into one prefix"
        })
final class MemoryCommand extends ReportingCommand {
    private static final int KEYS_IN_TEXT = 10;

    @Parameters(index = "0", paramLabel = "IN", description = InputOptions.DESCRIPTION)
    String input = "";

    @Mixin
    EstimateOptions estimate = new EstimateOptions();

    @Mixin
    InputOptions inputs = new InputOptions();

    @Override
    int run(Console console) throws IOException {
        MemoryOptions defaults = MemoryOptions.defaults();
        MemoryOptions options = estimate.applyTo(json ? defaults : defaults.withTopCount(KEYS_IN_TEXT));
        MemoryReport report = MemoryEstimator.estimate(inputs.source(input, console), options);
        if (json) {
            Json.printIndented(console, report.toJson());
        } else {
            console.print(MemoryText.render(report, Math.max(KEYS_IN_TEXT, options.topCount())));
        }
        return ExitCode.DONE;
    }
}
