package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Write a snapshot for another server, and refuse to lose data in silence.",
        footer = {
            "  rdbkit convert dump.rdb new.rdb                    ziplists to listpacks, for Redis 7",
            "  rdbkit convert dump.rdb old.rdb --to 6.2           roll an upgrade back",
            "  rdbkit convert dump.rdb --to valkey-8 --dry-run    see what would be lost",
            "  rdbkit convert backup.rdb.gz users.rdb --match 'user:*' --expiries shift",
            "  rdbkit convert dump.rdb staging.rdb --sample 1%% --mask-field email --check"
        })
final class ConvertCommand extends ReportingCommand {
    @Parameters(index = "0", paramLabel = "IN", description = InputOptions.DESCRIPTION)
    String input = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "OUT",
            description = "The new snapshot, or - for standard output. A dry run needs none.")
    @Nullable
    String output;

    @Mixin
    WritingOptions writing = new WritingOptions();

    @Mixin
    CheckOption check = new CheckOption();

    @Option(
            names = "--keep-commands",
            order = 22,
            description =
                    "Copy an append-only file's commands after the snapshot. Load the output as an append-only file.")
    boolean keepCommands;

    @Mixin
    PayloadOption payload = new PayloadOption();

    @Mixin
    InputOptions inputs = new InputOptions();

    @Override
    int run(Console console) throws IOException {
        ConvertOptions options = writing.options().withCommandsKept(keepCommands);
        Source source = payload.applyTo(inputs.source(input, console));
        check.refuseWith(writing.dryRun);
        if (writing.dryRun) {
            return writing.report(Converter.dryRun(source, options), "", "", json, console, check::writeJson);
        }
        if (output == null) {
            throw new UsageException(
                    "the output is missing. Name it after the input, as in `rdbkit convert dump.rdb new.rdb`, or add --dry-run.");
        }
        PathArguments.checkOrder(input, output);
        Destination destination = writing.outputs.forSnapshot(output, console);
        ConversionReport report = Converter.convert(source, destination, check.addTo(options, List.of(source)));
        return writing.report(report, check.describe(destination.name()), "", json, console, check::writeJson);
    }
}
