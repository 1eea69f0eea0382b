package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.Table;
import io.rdbkit.cli.view.Text;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DestinationFolder;
import io.rdbkit.converter.FlagValues;
import io.rdbkit.converter.SplitLayout;
import io.rdbkit.converter.SplitReport;
import io.rdbkit.converter.Splitter;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Divide a snapshot among the shards of a cluster, or by database.",
        footer = {
            "  rdbkit split dump.rdb shards --shards 3               as redis-cli --cluster create does",
            "  rdbkit split dump.rdb shards --nodes nodes.conf       for a cluster that exists",
            "  rdbkit split dump.rdb shards --ranges 0-99+500,100-499+501-16383",
            "  rdbkit split dump.rdb databases --by-db"
        })
final class SplitCommand extends ReportingCommand {
    @Parameters(index = "0", paramLabel = "IN", description = InputOptions.DESCRIPTION)
    String input = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "DIR",
            description = "The folder for the parts. A dry run needs none.")
    @Nullable
    String folder;

    @Option(
            names = "--shards",
            paramLabel = "N",
            order = 1,
            description = "N parts, with the slots that redis-cli --cluster create gives N masters.")
    @Nullable
    Integer shards;

    @Option(
            names = "--ranges",
            paramLabel = "SLOTS",
            split = ",",
            order = 2,
            description = "A part for each range of slots. A + joins ranges in one part.")
    List<String> ranges = new ArrayList<>();

    @Option(
            names = "--nodes",
            paramLabel = "FILE",
            order = 3,
            description =
                    "A part for each master in a nodes.conf or in the output of CLUSTER NODES; - is standard input.")
    @Nullable
    String nodes;

    @Option(names = "--by-db", order = 4, description = "A part for each database.")
    boolean byDatabase;

    @Mixin
    WritingOptions writing = new WritingOptions();

    @Mixin
    CheckOption check = new CheckOption();

    @Mixin
    InputOptions inputs = new InputOptions();

    @Override
    int run(Console console) throws IOException {
        ConvertOptions options = writing.options();
        SplitLayout layout = layout(console);
        Source source = inputs.source(input, console);
        check.refuseWith(writing.dryRun);
        if (writing.dryRun) {
            return report(Splitter.dryRun(source, layout, options), "", console);
        }
        if (folder == null) {
            throw new UsageException(
                    "the folder is missing. Name it after the input, as in `rdbkit split dump.rdb shards --shards 3`, or add --dry-run.");
        }
        DestinationFolder parts = writing.outputs.folder(folder);
        if (Files.isRegularFile(parts.path())) {
            PathArguments.checkOrder(input, folder);
        }
        return report(
                Splitter.split(source, parts, layout, check.addTo(options, List.of(source))),
                check.describe(folder),
                console);
    }

    private SplitLayout layout(Console console) throws IOException {
        if (Stream.of(shards != null, !ranges.isEmpty(), nodes != null, byDatabase)
                        .filter(given -> given)
                        .count()
                != 1) {
            throw new UsageException(
                    "say how to split, with one of --shards N, --ranges SLOTS, --nodes FILE and --by-db.");
        }
        if (shards != null) {
            return SplitLayout.shards(shards);
        }
        if (nodes != null) {
            InputOptions.checkOneStandardInput(List.of(input, nodes));
            return SplitLayout.clusterNodes(InputOptions.plainSource(nodes, console));
        }
        return byDatabase
                ? SplitLayout.databases()
                : SplitLayout.slots(ranges.stream()
                        .map(part -> FlagValues.slots(part.replace('+', ','), "--ranges"))
                        .toList());
    }

    private int report(SplitReport report, String name, Console console) throws IOException {
        Table table = new Table("Part", ">Keys", ">Size", byDatabase ? "Database" : "Slots");
        for (SplitReport.Part part : report.parts()) {
            table.add(
                    part.fileName(),
                    Text.count(part.keyCount()),
                    Text.size(part.byteCount()),
                    part.slots().orElse(Integer.toString(part.database())));
        }
        return writing.report(report.total(), name, table.render(), json, console, out -> {
            check.writeJson(out);
            out.writeArrayFieldStart("parts");
            for (SplitReport.Part part : report.parts()) {
                out.writeStartObject();
                out.writeStringField("file", part.fileName());
                out.writeNumberField("database", part.database());
                if (part.slots().isPresent()) {
                    out.writeStringField("slots", part.slots().get());
                }
                out.writeNumberField("keys", part.keyCount());
                out.writeNumberField("bytes", part.byteCount());
                out.writeEndObject();
            }
            out.writeEndArray();
        });
    }
}
