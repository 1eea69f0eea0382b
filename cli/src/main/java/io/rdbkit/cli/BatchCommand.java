package io.rdbkit.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.ConversionSummary;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.LossTable;
import io.rdbkit.cli.view.Text;
import io.rdbkit.converter.BatchConverter;
import io.rdbkit.converter.BatchReport;
import io.rdbkit.converter.BatchReport.Item;
import io.rdbkit.converter.BatchReport.Status;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DestinationFolder;
import io.rdbkit.converter.Loss;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Convert every snapshot under a folder. A rerun skips what is done.",
        footer = {
            "  rdbkit batch backups converted --to valkey-8",
            "  rdbkit batch backups converted --to 6.2 --dry-run     see which files would fail",
            "  rdbkit batch backups users --match 'user:*' --compress zstd"
        })
final class BatchCommand extends ReportingCommand {
    @Parameters(index = "0", paramLabel = "DIR", description = "The folder to search, with all folders in it.")
    String input = "";

    @Parameters(index = "1", paramLabel = "OUTDIR", description = "The folder for the outputs and manifest.json.")
    String output = "";

    @Option(
            names = "--keep-commands",
            order = 22,
            description = "Copy append-only files' commands after their snapshots.")
    boolean keepCommands;

    @Option(
            names = "--replay",
            order = 23,
            description = "Apply each append-only log's commands, and convert the result.")
    boolean replay;

    @Mixin
    WritingOptions writing = new WritingOptions();

    @Override
    int run(Console console) throws IOException {
        if (replay && keepCommands) {
            throw new UsageException("--replay applies the commands and --keep-commands copies them. Choose one.");
        }
        ConvertOptions options = writing.options().withCommandsKept(keepCommands);
        DestinationFolder folder = writing.outputs.folder(output);
        PathArguments.checkOrder(input, output);
        Path inputs = PathArguments.path(input);
        if (Files.exists(inputs) && !Files.isReadable(inputs)) {
            throw new AccessDeniedException(input);
        }
        if (!writing.dryRun) {
            PathArguments.checkMayFill(folder.path());
        }
        Consumer<Item> listener = json ? item -> {} : item -> console.remark(describe(item));
        BatchReport report = convertAll(inputs, folder, options, listener);
        if (json) {
            Json.print(console, out -> writeJson(out, report));
        } else {
            console.remark((writing.dryRun ? "Would convert " : "Converted ")
                    + Text.count(count(report, Status.CONVERTED), "snapshot") + "; "
                    + Text.count(count(report, Status.SKIPPED)) + " done before, "
                    + Text.count(count(report, Status.FAILED)) + " failed, "
                    + Text.count(report.otherFileCount(), "other file") + " passed over.");
        }
        if (count(report, Status.CONVERTED) == report.items().size()) {
            writing.reshape.filters.warnOfUnmatchedNames(console);
        }
        return report.items().stream().mapToInt(BatchCommand::exitCode).max().orElse(ExitCode.DONE);
    }

    private BatchReport convertAll(
            Path inputs, DestinationFolder folder, ConvertOptions options, Consumer<Item> listener) throws IOException {
        if (replay) {
            return writing.dryRun
                    ? BatchConverter.dryRun(inputs, new ReplayStep(), folder, options, listener)
                    : BatchConverter.convert(inputs, new ReplayStep(), folder, options, listener);
        }
        return writing.dryRun
                ? BatchConverter.dryRun(inputs, folder, options, listener)
                : BatchConverter.convert(inputs, folder, options, listener);
    }

    private String describe(Item item) {
        String name = Text.inert(item.inputName().toString());
        if (item.failure().isPresent()) {
            return "Failed " + name + ":\n"
                    + Failures.describe(item.failure().get()).indent(2).stripTrailing();
        }
        StringBuilder text = new StringBuilder(
                item.status() == Status.SKIPPED ? "Skipped " : writing.dryRun ? "Would convert " : "Converted ");
        text.append(name)
                .append(
                        item.output().equals(item.input())
                                ? ""
                                : " to " + Text.inert(item.outputName().toString()));
        text.append(": ").append(Text.count(item.keysWritten(), "key")).append('.');
        for (Loss loss : item.losses()) {
            text.append("\n  Warning: Lost " + loss.kind().label() + " (" + loss.amount() + "): "
                    + loss.kind().consequence() + ".");
        }
        item.remarks().forEach(warning -> text.append("\n  Warning: ").append(Text.inert(warning.message())));
        return text.toString();
    }

    private void writeJson(JsonGenerator out, BatchReport report) throws IOException {
        out.writeBooleanField("dry_run", writing.dryRun);
        for (Status status : Status.values()) {
            out.writeNumberField(Text.label(status), count(report, status));
        }
        out.writeNumberField("other_files", report.otherFileCount());
        out.writeArrayFieldStart("files");
        for (Item item : report.items()) {
            out.writeStartObject();
            out.writeStringField("input", item.inputName().toString());
            out.writeStringField("output", item.outputName().toString());
            out.writeStringField("status", Text.label(item.status()));
            out.writeNumberField("keys_written", item.keysWritten());
            if (item.failure().isPresent()) {
                Failures.writeJson(out, item.failure().get());
            } else {
                LossTable.writeJson(out, item.losses());
                ConversionSummary.writeRemarks(out, item.remarks());
            }
            out.writeEndObject();
        }
        out.writeEndArray();
    }

    private static long count(BatchReport report, Status status) {
        return report.items().stream().filter(item -> item.status() == status).count();
    }

    private static int exitCode(Item item) {
        return item.failure().map(Failures::exitCode).orElse(ExitCode.DONE);
    }
}
