package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.ConversionSummary;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.Text;
import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Destination;
import io.rdbkit.inspector.Importer;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        description = "Write a snapshot from JSON lines, exported or edited or from another program.",
        footer = {
            "  rdbkit import dump.jsonl dump.rdb",
            "  rdbkit import dump.jsonl.gz old.rdb --to redis-6.2",
            "  rdbkit export dump.rdb | jq -c 'del(.expires_at_ms)' | rdbkit import - lasting.rdb",
            "  echo '{\"key\":\"a\",\"type\":\"set\",\"value\":[\"x\",\"y\"]}' | rdbkit import - seed.rdb"
        })
final class ImportCommand extends ReportingCommand {
    @Parameters(index = "0", paramLabel = "IN", description = "JSON lines, compressed or not, or - for standard input.")
    String input = "";

    @Parameters(index = "1", paramLabel = "OUT", description = "The new snapshot, or - for standard output.")
    String output = "";

    @Mixin
    TargetOptions target = new TargetOptions();

    @Mixin
    ReshapeOptions reshape = new ReshapeOptions();

    @Mixin
    OutputOptions outputs = new OutputOptions();

    @Mixin
    ThreadsOption threads = new ThreadsOption();

    @Override
    int run(Console console) throws IOException {
        ConvertOptions options = reshape.applyTo(target.options()).withThreads(threads.count());
        PathArguments.checkOrder(input, output);
        Destination destination = outputs.forSnapshot(output, console);
        ConversionReport report = Importer.importJsonl(new InputOptions().source(input, console), destination, options);
        reshape.filters.warnOfUnmatchedNames(console);
        if (json) {
            Json.print(console, out -> ConversionSummary.writeJson(out, report));
        } else {
            console.remark(("Wrote " + Text.inert(destination.name()) + ": " + ConversionSummary.headline(report)
                            + ".\n" + ConversionSummary.lossesAndRemarks(report.losses(), report.remarks()))
                    .stripTrailing());
        }
        return ExitCode.DONE;
    }
}
