package io.rdbkit.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.LibraryJson;
import io.rdbkit.cli.view.Text;
import io.rdbkit.inspector.Listener;
import io.rdbkit.inspector.Verifier;
import io.rdbkit.inspector.VerifyOptions;
import io.rdbkit.inspector.VerifyReport;
import io.rdbkit.inspector.VerifyWarning;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Check everything that a server would as it loads a snapshot, deeply.",
        footer = {
            "  rdbkit verify dump.rdb                 exit code 0 if it is sound, 3 if not",
            "  rdbkit verify dump.rdb --all           list every error, not only the first",
            "  ssh backup cat dump.rdb.gz | rdbkit verify - --json"
        })
final class VerifyCommand extends ReportingCommand {
    @Parameters(index = "0", paramLabel = "IN", description = InputOptions.DESCRIPTION)
    String input = "";

    @Option(names = "--all", order = 10, description = "Go on after an error, and list each one.")
    boolean all;

    @Mixin
    InputOptions inputs = new InputOptions();

    @Mixin
    ThreadsOption threads = new ThreadsOption();

    private int exitCode = ExitCode.DONE;
    private String advice = "";

    @Override
    int run(Console console) throws IOException {
        Source source = inputs.source(input, console);
        VerifyOptions options = VerifyOptions.defaults().withThreads(threads.count());
        if (json) {
            Json.print(console, out -> writeJson(source, options, out));
            return exitCode;
        }
        VerifyReport report = Verifier.verify(
                source,
                !all
                        ? options
                        : options.withAllErrorsTo(error -> {
                            advice = advice.isEmpty() ? error.advice() : advice;
                            console.println("error: " + Text.inert(error.getMessage()));
                        }));
        for (VerifyWarning warning : report.warnings()) {
            console.println("warning: " + warning.message() + " (" + describePlace(warning) + ")");
        }
        console.println(Text.inert(source.name()) + describeResult(report));
        return report.errorCount() == 0 ? ExitCode.DONE : ExitCode.BAD_INPUT;
    }

    private static String describePlace(VerifyWarning warning) {
        return (warning.count() == 1 ? "at" : Text.count(warning.count()) + " times, first at") + " offset "
                + warning.offset()
                + warning.key()
                        .map(key ->
                                ", database " + warning.database().orElse(0) + ", key \"" + key.abbreviate(100) + "\"")
                        .orElse("");
    }

    private String describeResult(VerifyReport report) {
        String keys = Text.count(report.keyCount(), "key");
        if (report.errorCount() > 0) {
            return " has " + Text.count(report.errorCount(), "error") + " in the " + keys + " that could be read.\n"
                    + Text.inert(advice);
        }
        return " is sound: " + keys + ", checksum "
                + Text.label(report.ending().orElseThrow().checksum())
                + (report.warnings().isEmpty()
                        ? ""
                        : ", " + Text.count(report.warnings().size(), "warning")) + ".";
    }

    /** Errors are written as they are found, so they come first. */
    private void writeJson(Source source, VerifyOptions options, JsonGenerator out) throws IOException {
        Listener<RdbException> errors = error -> {
            exitCode = ExitCode.BAD_INPUT;
            out.writeStartObject();
            out.writeStringField("message", Text.inert(error.getMessage()));
            Json.writeDamage(out, error);
            out.writeEndObject();
        };
        VerifyReport report = null;
        out.writeArrayFieldStart("errors");
        try {
            report = Verifier.verify(source, all ? options.withAllErrorsTo(errors) : options);
        } catch (RdbException e) {
            errors.accept(e);
        }
        out.writeEndArray();
        out.writeBooleanField("sound", exitCode == ExitCode.DONE);
        out.writeArrayFieldStart("remarks");
        for (VerifyWarning warning : report == null ? List.<VerifyWarning>of() : report.warnings()) {
            writeJson(warning, out);
        }
        out.writeEndArray();
        if (report != null) {
            out.writeNumberField("keys", report.keyCount());
            if (report.ending().isPresent()) {
                out.writeStringField(
                        "checksum", Text.label(report.ending().get().checksum()));
                out.writeStringField("trailer", Text.label(report.ending().get().trailer()));
                out.writeNumberField("trailer_bytes", report.ending().get().trailerByteCount());
            }
        }
    }

    private static void writeJson(VerifyWarning warning, JsonGenerator out) throws IOException {
        out.writeStartObject();
        LibraryJson.writeFields(out, warning.toJson());
        out.writeNumberField("offset", warning.offset());
        if (warning.key().isPresent()) {
            out.writeNumberField("database", warning.database().orElse(0));
            out.writeStringField("key", warning.key().get().toString());
        }
        out.writeEndObject();
    }
}
