package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.InfoText;
import io.rdbkit.cli.view.Json;
import io.rdbkit.inspector.Describer;
import io.rdbkit.inspector.InfoOptions;
import io.rdbkit.inspector.SnapshotInfo;
import io.rdbkit.reader.KeyFilter;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        description = "Say what a snapshot is and holds, who wrote it and when, and which servers load it.",
        footer = {
            "  rdbkit info dump.rdb",
            "  rdbkit info backup.tar.gz --db 0 --match 'user:*'      count only these keys",
            "  rdbkit info dump.rdb --json | jq -r '.servers[] | select(.loads == \"yes\").server'"
        })
final class InfoCommand extends ReportingCommand {
    @Parameters(index = "0", paramLabel = "IN", description = InputOptions.DESCRIPTION)
    String input = "";

    @Mixin
    FilterOptions filters = new FilterOptions();

    @Mixin
    InputOptions inputs = new InputOptions();

    @Mixin
    ThreadsOption threads = new ThreadsOption();

    @Override
    int run(Console console) throws IOException {
        KeyFilter filter = filters.filter();
        InfoOptions options = InfoOptions.defaults().withFilter(filter).withThreads(threads.count());
        SnapshotInfo info = Describer.describe(inputs.source(input, console), options);
        if (json) {
            Json.printIndented(console, info.toJson());
        } else {
            console.print(InfoText.render(info, !filter.equals(KeyFilter.all())));
        }
        filters.warnOfUnmatchedNames(console);
        return ExitCode.DONE;
    }
}
