package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.MemoryText;
import io.rdbkit.inspector.MemoryEstimator;
import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.inspector.MemoryReport;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        description = "Estimate where a server's memory goes: by type, database, expiry, prefix and key.",
        footer = {
            "  rdbkit memory dump.rdb",
            "  rdbkit memory dump.rdb --server redis-7.0,redis-8.8,valkey-9.1       what a move would change",
            "  rdbkit memory dump.rdb --config hash-max-listpack-entries=1024       or another setting",
            "  rdbkit memory dump.rdb --match 'cache:*' --top 50                    look into one prefix",
            "  rdbkit memory today.rdb --since yesterday.rdb --max-growth 10%%       what grew, and an alarm"
        })
final class MemoryCommand extends ReportingCommand {
    private static final int KEYS_IN_TEXT = 10;

    @Parameters(arity = "1..*", paramLabel = "IN", description = EstimateOptions.INPUTS)
    List<String> names = new ArrayList<>();

    @Mixin
    EstimateOptions estimate = new EstimateOptions();

    @Mixin
    InputOptions inputs = new InputOptions();

    @Override
    int run(Console console) throws IOException {
        MemoryOptions defaults = MemoryOptions.defaults();
        MemoryOptions options =
                estimate.applyTo(json ? defaults : defaults.withTopCount(KEYS_IN_TEXT), names, inputs, console);
        List<Source> sources =
                names.stream().map(name -> inputs.source(name, console)).toList();
        MemoryReport report = MemoryEstimator.estimate(sources, options);
        if (json) {
            Json.printIndented(console, report.toJson());
        } else {
            console.print(MemoryText.render(report, names.size(), Math.max(KEYS_IN_TEXT, options.topCount())));
        }
        return estimate.finish(report, console);
    }
}
