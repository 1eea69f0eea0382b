package io.rdbkit.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.Text;
import io.rdbkit.cli.view.VerifySummary;
import io.rdbkit.inspector.Diagnosis;
import io.rdbkit.inspector.Listener;
import io.rdbkit.inspector.Salvager;
import io.rdbkit.inspector.Verifier;
import io.rdbkit.inspector.VerifyOptions;
import io.rdbkit.inspector.VerifyReport;
import io.rdbkit.inspector.VerifyWarning;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Check everything that a server would as it loads a snapshot, deeply.",
        footer = {
            "  rdbkit verify dump.rdb                 exit code 0 if it is sound, 3 if not",
            "  rdbkit verify dump.rdb --all           list every error, not only the first",
            "  rdbkit verify backups/*.rdb.gz         a line for each, and the worst exit code",
            "  ssh backup cat dump.rdb.gz | rdbkit verify - --json"
        })
final class VerifyCommand extends ReportingCommand {
    @Parameters(arity = "1..*", paramLabel = "IN", description = InputOptions.DESCRIPTION)
    List<String> input = new ArrayList<>();

    @Option(names = "--all", order = 10, description = "Go on after an error, and list each one.")
    boolean all;

    @Mixin
    InputOptions inputs = new InputOptions();

    @Mixin
    ThreadsOption threads = new ThreadsOption();

    /** The highest code of any input so far. */
    private int exitCode = ExitCode.DONE;

    private int failedCount;

    @Override
    int run(Console console) throws IOException {
        InputOptions.checkOneStandardInput(input);
        VerifyOptions options = VerifyOptions.defaults().withThreads(threads.count());
        if (input.size() > 1 && json) {
            Json.print(console, out -> writeEach(options, console, out));
        } else if (input.size() > 1) {
            printEach(options, console);
        } else if (json) {
            Source source = inputs.source(input.get(0), console);
            Json.print(console, out -> writeOne(source, options, out));
        } else {
            printOne(inputs.source(input.get(0), console), options, console);
        }
        return exitCode;
    }

    private void printOne(Source source, VerifyOptions options, Console console) throws IOException {
        List<RdbException> firstError = new ArrayList<>();
        VerifyReport report;
        try {
            report = verify(source, options, error -> {
                if (firstError.isEmpty()) {
                    firstError.add(error);
                }
                console.println(VerifySummary.line(error));
            });
        } catch (RdbException e) {
            throw e.advise(advice(source, e));
        }
        for (VerifyWarning warning : report.warnings()) {
            console.println(VerifySummary.line(warning));
        }
        console.println(VerifySummary.verdict(source.name(), report));
        for (RdbException error : firstError) {
            console.println(Text.inert(advice(source, error)));
        }
    }

    private static String advice(Source source, RdbException error) throws IOException {
        return diagnose(source).map(VerifySummary::advice).orElse(error.advice());
    }

    private static Optional<Diagnosis> diagnose(Source damaged) throws IOException {
        try {
            return damaged.canBeReadAgain() ? Salvager.diagnose(damaged.withoutProgress()) : Optional.empty();
        } catch (RdbException e) {
            return Optional.empty(); // The verification's own error is the one to report.
        }
    }

    private void printEach(VerifyOptions options, Console console) throws IOException {
        for (String name : input) {
            String line;
            try {
                line = describe(inputs.source(name, console), options, console);
            } catch (IOException | UsageException e) {
                noteFailure(Failures.exitCode(e));
                line = VerifySummary.failure(name, " was not checked: ", Failures.describe(e));
            }
            console.println(line);
            console.flush();
        }
        if (failedCount > 0) {
            console.remark(Text.count(failedCount) + " of " + Text.count(input.size(), "input")
                    + " failed. Verify one alone for its warnings, and for what to do.");
        }
    }

    private String describe(Source source, VerifyOptions options, Console console) throws IOException {
        String line;
        try {
            VerifyReport report = verify(source, options, error -> console.println(VerifySummary.line(error)));
            line = VerifySummary.verdict(source.name(), report);
            if (report.errorCount() == 0) {
                return line;
            }
        } catch (RdbException e) {
            noteFailure(Failures.exitCode(e));
            line = VerifySummary.failure(source.name(), " is not sound: ", Failures.describe(e));
        }
        return diagnose(source).filter(Diagnosis::isRepairable).isPresent()
                ? line + " (can be repaired exactly)"
                : line;
    }

    private void writeEach(VerifyOptions options, Console console, JsonGenerator out) throws IOException {
        out.writeArrayFieldStart("files");
        for (String name : input) {
            out.writeStartObject();
            out.writeStringField("input", Text.inert(name));
            try {
                writeOne(inputs.source(name, console), options, out);
            } catch (IOException | UsageException e) {
                noteFailure(Failures.exitCode(e));
                if (out.getOutputContext().inArray()) {
                    out.writeEndArray();
                }
                out.writeBooleanField("sound", false);
                Failures.writeJson(out, e);
            }
            out.writeEndObject();
        }
        out.writeEndArray();
        out.writeBooleanField("sound", exitCode == ExitCode.DONE);
    }

    /** Errors are written as they are found, so they come first. */
    private void writeOne(Source source, VerifyOptions options, JsonGenerator out) throws IOException {
        VerifyReport report = null;
        out.writeArrayFieldStart("errors");
        try {
            report = verify(source, options, error -> VerifySummary.writeError(out, error));
        } catch (RdbException e) {
            noteFailure(Failures.exitCode(e));
            VerifySummary.writeError(out, e);
        }
        out.writeEndArray();
        VerifySummary.writeResult(out, report);
        Optional<Diagnosis> diagnosis = report == null || report.errorCount() > 0 ? diagnose(source) : Optional.empty();
        if (diagnosis.isPresent()) {
            VerifySummary.writeDiagnosis(out, diagnosis.get());
        }
    }

    /** With {@code --all} the errors go to the listener, and otherwise the first is thrown. */
    private VerifyReport verify(Source source, VerifyOptions options, Listener<RdbException> errors)
            throws IOException {
        VerifyReport report = Verifier.verify(source, all ? options.withAllErrorsTo(errors) : options);
        if (report.errorCount() > 0) {
            noteFailure(ExitCode.BAD_INPUT);
        }
        return report;
    }

    private void noteFailure(int code) {
        failedCount++;
        exitCode = Math.max(exitCode, code);
    }
}
