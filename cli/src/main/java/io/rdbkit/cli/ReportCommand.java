package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.MemoryText;
import io.rdbkit.cli.view.Text;
import io.rdbkit.converter.Destination;
import io.rdbkit.inspector.HtmlReporter;
import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.inspector.MemoryReport;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Write one HTML page that shows where the memory goes and which servers take the file.",
        footer = {
            "  rdbkit report dump.rdb -o report.html",
            "  rdbkit report backup.rdb.gz -o users.html --match 'user:*' --server valkey-8",
            "  rdbkit report node*.rdb -o cluster.html --server redis-8.8,valkey-9.1 --config redis.conf"
        })
final class ReportCommand extends ReportingCommand {
    @Parameters(arity = "1..*", paramLabel = "IN", description = EstimateOptions.INPUTS)
    List<String> names = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            required = true,
            order = 2,
            description = "The page to write, or - for standard output.")
    String output = "";

    @Mixin
    EstimateOptions estimate = new EstimateOptions();

    @Mixin
    InputOptions inputs = new InputOptions();

    @Mixin
    OutputOptions outputs = new OutputOptions();

    @Override
    int run(Console console) throws IOException {
        MemoryOptions options = estimate.applyTo(MemoryOptions.defaults(), names, inputs, console);
        Destination destination = outputs.forProgram(output, console);
        List<Source> sources =
                names.stream().map(name -> inputs.source(name, console)).toList();
        MemoryReport report = HtmlReporter.write(sources, destination, options);
        if (json) {
            Json.printIndented(console, report.toJson());
        } else {
            console.remark("Wrote " + Text.inert(destination.name()) + ": " + MemoryText.headline(report) + ".");
        }
        return estimate.finish(report, console);
    }
}
