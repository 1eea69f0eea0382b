package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.FoundSnapshots;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.SalvageSummary;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.Target;
import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.inspector.SalvageReport;
import io.rdbkit.inspector.Salvager;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Repair a damaged snapshot, or rescue what is sound and list what was lost.",
        footer = {
            "  rdbkit salvage dump.rdb rescued.rdb                      keep every whole key",
            "  rdbkit salvage dump.rdb rescued.rdb --partial            and the start of damaged collections",
            "  rdbkit salvage disk.img --list                           show every snapshot in a disk image",
            "  rdbkit salvage disk.img found/ --all                     and rescue them all",
            "  rdbkit salvage cut.rdb.gz rescued.rdb --json > lost.json    list every lost and suspect key",
            "",
            "The exit code is 0 whenever the output was written, however much was lost: read the report."
        })
final class SalvageCommand extends ReportingCommand {
    @Parameters(
            index = "0",
            paramLabel = "IN",
            description = "A damaged snapshot or a disk image, compressed or not; or - for standard input.")
    String input = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "OUT",
            description = "The new snapshot, or - for standard output. With --all, a folder. With --list, nothing.")
    @Nullable
    String output;

    @Mixin
    TargetOptions target = new TargetOptions();

    @Option(
            names = "--partial",
            order = 20,
            description = "Keep the elements before the damage in a list, set, sorted set, hash or stream.")
    boolean partial;

    @Option(
            names = "--offset",
            paramLabel = "N",
            order = 21,
            description = "Take the snapshot that starts at this byte, instead of the first that is found.")
    @Nullable
    Long offset;

    @Option(
            names = "--from",
            paramLabel = "SERVER",
            order = 22,
            description =
                    "The server that wrote a snapshot whose header is lost, such as valkey-9. The default is Redis.")
    @Nullable
    String writer;

    @Option(
            names = "--no-functions",
            order = 23,
            description = "Leave out function libraries, in case damage to their code stops the server.")
    boolean noFunctions;

    @Option(names = "--list", order = 24, description = "List every snapshot and fragment in IN, and write nothing.")
    boolean list;

    @Option(names = "--all", order = 25, description = "Salvage every snapshot and fragment in IN to the folder OUT.")
    boolean all;

    @Mixin
    StoredInputOptions inputs = new StoredInputOptions();

    @Mixin
    OutputOptions outputs = new OutputOptions();

    @Override
    int run(Console console) throws IOException {
        SalvageOptions options = SalvageOptions.defaults()
                .withConversion(target.options())
                .withPartialValuesKept(partial)
                .withFunctionsKept(!noFunctions);
        options = offset == null ? options : options.withOffset(offset);
        options = writer == null ? options : options.withWriter(Target.parse(writer));
        if ((list && all) || ((list || all) && offset != null)) {
            throw new UsageException("give only one of --list, --all and --offset.");
        }
        if (list != (output == null)) {
            throw new UsageException(
                    list
                            ? "--list writes nothing, so it takes no OUT. To write every snapshot, use --all."
                            : "OUT is missing. Name " + (all ? "a folder" : "the new snapshot") + ", or use --list.");
        }
        if (output == null) {
            FoundSnapshots.printList(inputs.source(input, console), options, json, console);
        } else if (all) {
            FoundSnapshots.printSalvaged(inputs.source(input, console), outputs.folder(output), options, json, console);
        } else {
            salvageOne(output, options, console);
        }
        return ExitCode.DONE;
    }

    private void salvageOne(String name, SalvageOptions options, Console console) throws IOException {
        PathArguments.checkOrder(input, name);
        Destination destination = outputs.forSnapshot(name, console);
        try (SalvageReport report = Salvager.salvage(inputs.source(input, console), destination, options)) {
            if (json) {
                Json.print(console, out -> SalvageSummary.writeJson(out, report));
            } else {
                console.print(SalvageSummary.text(report, destination.name()));
            }
        }
    }
}
