package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.ConversionSummary;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.LossTable;
import io.rdbkit.cli.view.Text;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.Target;
import io.rdbkit.inspector.ExportFormat;
import io.rdbkit.inspector.ExportOptions;
import io.rdbkit.inspector.ExportReport;
import io.rdbkit.inspector.Exporter;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Write what a snapshot holds as JSON lines, as commands, as key names or as a table.",
        footer = {
            "  rdbkit export dump.rdb --format jsonl -o dump.jsonl.gz",
            "  rdbkit export dump.rdb --type hash --match 'user:*' | jq 'select(.key) | .value.email'",
            "  rdbkit export dump.rdb --format resp --to 6.2 | redis-cli --pipe",
            "  rdbkit export dump.rdb --format keys --db 0",
            "  redis-cli DUMP user:1 | rdbkit export - --payload-key user:1",
            "  rdbkit export dump.rdb --format csv --server redis-7.0 -o memory.csv",
            "  rdbkit export dump.rdb --format elements -o elements.csv"
        })
final class ExportCommand extends ReportingCommand {
    @Parameters(index = "0", paramLabel = "IN", description = InputOptions.DESCRIPTION)
    String input = "";

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            order = 1,
            description =
                    "jsonl: everything, for jq and for `rdbkit import`. resp: commands for `redis-cli --pipe`. keys: names only. csv: what each key costs in memory. elements: CSV with a row for each element. The default is the one that the output's extension names, or else jsonl.")
    @Nullable
    String format;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            order = 2,
            description = "The file to write. The default is standard output.")
    String output = Arguments.STANDARD_STREAM;

    @Option(
            names = "--to",
            paramLabel = "TARGET",
            order = 10,
            description =
                    "For resp: the server that will run the commands. The default is redis-7.0, or the input's own format if that is newer.")
    @Nullable
    String target;

    @Mixin
    CsvOptions csv = new CsvOptions();

    @Mixin
    LossOptions losses = new LossOptions();

    @Option(
            names = "--keep-commands",
            order = 22,
            description = "For resp: pass on an append-only file's commands after those for its snapshot.")
    boolean keepCommands;

    @Mixin
    ReshapeOptions reshape = new ReshapeOptions();

    @Mixin
    PayloadOption payload = new PayloadOption();

    @Mixin
    InputOptions inputs = new InputOptions();

    @Mixin
    OutputOptions outputs = new OutputOptions();

    @Mixin
    ThreadsOption threads = new ThreadsOption();

    @Override
    int run(Console console) throws IOException {
        ExportOptions options = csv.applyTo(options(), input, inputs, console);
        Destination destination = options.format() == ExportFormat.RESP
                ? outputs.forProgram(output, console)
                : outputs.forText(output, console);
        ExportReport report = Exporter.export(payload.applyTo(inputs.source(input, console)), destination, options);
        reshape.filters.warnOfUnmatchedNames(console);
        if (json) {
            printJson(options, report, console);
            return ExitCode.DONE;
        }
        String summary = ConversionSummary.lossesAndRemarks(report.losses(), report.remarks());
        if (destination.path().isPresent()) {
            summary = "Wrote " + Text.inert(destination.name()) + ": "
                    + ConversionSummary.keysAndSize(report.keysWritten(), report.keysRead(), report.bytesWritten())
                    + ".\n" + summary;
        }
        if (!summary.isEmpty()) {
            console.remark(summary.stripTrailing());
        }
        return ExitCode.DONE;
    }

    private ExportOptions options() {
        ConvertOptions conversion = reshape.applyTo(ConvertOptions.defaults())
                .withAllowedLosses(losses.allowed())
                .withCommandsKept(keepCommands)
                .withThreads(threads.count());
        if (format() == ExportFormat.RESP
                && !reshape.filters.slots.isEmpty()
                && !conversion.renamedPrefixes().isEmpty()) {
            throw new UsageException("--slots picks keys by their old names, and a node would refuse the new ones."
                    + " Rename with `rdbkit convert` first, or use `rdbkit load`.");
        }
        // Only a cluster's nodes are fed by slot.
        ExportOptions options = ExportOptions.of(format(), conversion).withCluster(!reshape.filters.slots.isEmpty());
        if (target != null && options.format() != ExportFormat.RESP) {
            throw new UsageException("--to is for --format resp; csv takes --server. To name an output file, use -o.");
        }
        return target == null ? options : options.withTarget(Target.parse(target));
    }

    private ExportFormat format() {
        String wanted = format == null ? PathArguments.extension(output) : format.strip();
        List<String> labels = new ArrayList<>();
        for (ExportFormat known : ExportFormat.values()) {
            if (known.label().equalsIgnoreCase(wanted)) {
                return known;
            }
            labels.add(known.label());
        }
        if (format == null) {
            return ExportFormat.JSONL;
        }
        throw new UsageException(
                "there is no format '" + format + "'. Choose one of " + String.join(", ", labels) + ".");
    }

    private static void printJson(ExportOptions options, ExportReport report, Console console) throws IOException {
        Json.print(console, out -> {
            out.writeStringField("format", options.format().label());
            out.writeNumberField("keys_read", report.keysRead());
            out.writeNumberField("keys_written", report.keysWritten());
            out.writeNumberField("bytes_written", report.bytesWritten());
            LossTable.writeJson(out, report.losses());
            ConversionSummary.writeRemarks(out, report.remarks());
        });
    }
}
