package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.Json;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.FlagValues;
import io.rdbkit.converter.Merger;
import io.rdbkit.reader.Source;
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
        description = "Write several snapshots, of any versions, as one.",
        footer = {
            "  rdbkit merge shards/*.rdb -o all.rdb --check",
            "  rdbkit merge eu.rdb us.rdb -o both.rdb --rename-each =eu: --rename-each =us:",
            "  rdbkit merge monday.rdb tuesday.rdb.gz -o both.rdb --on-duplicate last",
            "  rdbkit merge a.rdb b.rdb --dry-run                    see whether any key repeats"
        })
final class MergeCommand extends ReportingCommand {
    @Parameters(arity = "1..*", paramLabel = "IN", description = InputOptions.DESCRIPTION)
    List<String> names = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            order = 1,
            description = "The new snapshot, or - for standard output. A dry run needs none.")
    @Nullable
    String output;

    @Mixin
    WritingOptions writing = new WritingOptions();

    @Option(
            names = "--rename-each",
            paramLabel = "FROM=TO",
            order = 65,
            description =
                    "Like --rename, and after it, but given once for each input, in their order. A bare = leaves one alone.")
    List<String> renamings = new ArrayList<>();

    @Mixin
    CheckOption check = new CheckOption();

    @Mixin
    InputOptions inputs = new InputOptions();

    @Override
    int run(Console console) throws IOException {
        ConvertOptions options = writing.options()
                .withRenamedPrefixesByInput(renamings.stream()
                        .map(text -> FlagValues.renamings(List.of(text), "--rename-each"))
                        .toList());
        if (!renamings.isEmpty() && !writing.reshape.filters.slots.isEmpty()) {
            throw new UsageException(
                    "--slots cannot follow the names that --rename-each gives. Merge first, and then pick the slots with convert or split.");
        }
        check.refuseWith(writing.dryRun);
        InputOptions.checkOneStandardInput(names);
        List<Source> sources =
                names.stream().map(name -> inputs.source(name, console)).toList();
        Json.Fields count = out -> {
            out.writeNumberField("inputs", sources.size());
            check.writeJson(out);
        };
        if (writing.dryRun) {
            return writing.report(Merger.dryRun(sources, options), "", "", json, console, count);
        }
        if (output == null) {
            throw new UsageException(
                    "the output is missing. Name it with -o, as in `rdbkit merge a.rdb b.rdb -o all.rdb`, or add --dry-run.");
        }
        Destination destination = writing.outputs.forSnapshot(output, console);
        return writing.report(
                Merger.merge(sources, destination, check.addTo(options, sources)),
                check.describe(destination.name()),
                "",
                json,
                console,
                count);
    }
}
