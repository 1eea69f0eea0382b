package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.MemoryText;
import io.rdbkit.cli.view.Text;
import io.rdbkit.converter.Destination;
import io.rdbkit.inspector.HtmlReporter;
import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.inspector.MemoryReport;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Write one HTML page that shows where the memory goes and which servers take the file.",
        footer = {
            "  rdbkit report dump.rdb -o report.html",
            "  rdbkit report backup.rdb.gz -o users.html --match 'user:*' --server valkey-8"
        })
final class ReportCommand extends ReportingCommand {
    @Parameters(index = "0", paramLabel = "IN", description = InputOptions.DESCRIPTION)
    String input = "";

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
        MemoryOptions options = estimate.applyTo(MemoryOptions.defaults());
        Destination destination = outputs.forProgram(output, console);
        MemoryReport report = HtmlReporter.write(inputs.source(input, console), destination, options);
        if (json) {
            Json.printIndented(console, report.toJson());
        } else {
            console.remark("Wrote " + Text.inert(destination.name()) + ": " + MemoryText.headline(report) + ".");
        }
        return ExitCode.DONE;
    }
}
