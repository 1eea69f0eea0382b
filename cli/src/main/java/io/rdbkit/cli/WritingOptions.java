package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.ConversionSummary;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.Text;
import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import java.io.IOException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What convert, split, merge and batch all take, and how they report. */
final class WritingOptions {
    @Mixin
    TargetOptions target = new TargetOptions();

    @Option(names = "--dry-run", order = 20, description = "Report what would happen, and write nothing.")
    boolean dryRun;

    @Mixin
    ReshapeOptions reshape = new ReshapeOptions();

    @Mixin
    OutputOptions outputs = new OutputOptions();

    @Mixin
    ThreadsOption threads = new ThreadsOption();

    ConvertOptions options() {
        return reshape.applyTo(target.options()).withThreads(threads.count());
    }

    /** Says what was written, with any more lines and JSON fields, and returns the exit code. */
    int report(ConversionReport report, String what, String lines, boolean json, Console console, Json.Fields fields)
            throws IOException {
        boolean refused = report.losses().stream().anyMatch(loss -> !loss.isAllowed());
        String text = ConversionSummary.headline(report) + ".\n" + lines + ConversionSummary.details(report);
        if (json) {
            Json.print(console, out -> {
                out.writeBooleanField("dry_run", dryRun);
                ConversionSummary.writeJson(out, report);
                fields.write(out);
            });
        } else if (dryRun) {
            console.print(
                    (refused ? "Would stop. With the losses below allowed, it would write " : "Would write ") + text);
        } else {
            console.remark("Wrote " + Text.inert(what) + ": " + text.stripTrailing());
        }
        reshape.filters.warnOfUnmatchedNames(console);
        return refused ? ExitCode.DATA_LOSS : ExitCode.DONE;
    }
}
