package io.rdbkit.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.Differences;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.LossTable;
import io.rdbkit.cli.view.Text;
import io.rdbkit.converter.DataLossException;
import io.rdbkit.inspector.WrongOutputException;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.UsageException;
import io.rdbkit.replay.UnreplayableLogException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import picocli.CommandLine;

/** Turns a failure into one message, which says what to do next, and an exit code. */
final class Failures {
    private Failures() {}

    static int exitCode(Throwable failure) {
        if (failure instanceof UncheckedIOException unchecked && unchecked.getCause() != null) {
            return exitCode(unchecked.getCause());
        }
        if (failure instanceof RdbException || failure instanceof OutOfMemoryError) {
            return ExitCode.BAD_INPUT;
        }
        if (failure instanceof WrongOutputException) {
            return ExitCode.DIFFERENT;
        }
        if (failure instanceof DataLossException || failure instanceof UnreplayableLogException) {
            return ExitCode.DATA_LOSS;
        }
        if (failure instanceof CommandLine.ParameterException
                || failure instanceof UsageException
                || failure instanceof FileAlreadyExistsException) {
            return ExitCode.USAGE;
        }
        return failure instanceof IOException ? ExitCode.FILE_ERROR : ExitCode.INTERNAL_ERROR;
    }

    /** The arguments are those of the command line, whose passwords must not be shown. */
    static int report(Throwable thrown, Console console, boolean json, String... arguments) {
        Throwable failure =
                thrown instanceof UncheckedIOException && thrown.getCause() != null ? thrown.getCause() : thrown;
        int code = exitCode(failure);
        if (console.hasReaderLeft()) {
            return code;
        }
        String message = ServerArguments.hidePasswords(describe(failure), arguments);
        console.remark("rdbkit: " + message);
        if (code == ExitCode.INTERNAL_ERROR) {
            StringWriter trace = new StringWriter();
            failure.printStackTrace(new PrintWriter(trace));
            console.remark(ServerArguments.hidePasswords(trace.toString(), arguments));
        }
        if (json) {
            printJson(failure, message, console);
        }
        return code;
    }

    /** What happened, and on further lines what to do. */
    static String describe(Throwable failure) {
        if (failure instanceof RdbException damage) {
            return Text.inert(damage.getMessage()) + "\n"
                    + damage.advice().lines().map(Text::inert).collect(Collectors.joining("\n"));
        }
        if (failure instanceof DataLossException refusal) {
            return "stopped, because " + refusal.getMessage() + "\n\n"
                    + LossTable.render(refusal.losses()).stripTrailing();
        }
        if (failure instanceof UnreplayableLogException) {
            return String.valueOf(failure.getMessage()).lines().map(Text::inert).collect(Collectors.joining("\n"));
        }
        if (failure instanceof WrongOutputException wrong) {
            return "stopped, because " + wrong.getMessage() + ".\n"
                    + wrong.differences().stream().map(Differences::render).collect(Collectors.joining())
                    + "Nothing was written. Unless the input changed meanwhile, this is a fault in rdbkit: please report it.";
        }
        if (failure instanceof CommandLine.ParameterException usage) {
            return UsageMistakes.describe(usage);
        }
        if (failure instanceof FileSystemException file) {
            return Text.inert(describeFile(file));
        }
        if (failure instanceof OutOfMemoryError) {
            return "Java ran out of memory. Give it more, as in JAVA_OPTS=-Xmx2g, or use fewer --threads.";
        }
        String message = Text.inert(Objects.requireNonNullElse(failure.getMessage(), failure.toString()));
        return exitCode(failure) == ExitCode.INTERNAL_ERROR
                ? "this is a fault in rdbkit, and your input is untouched. Please report it: " + message
                : message;
    }

    private static String describeFile(FileSystemException failure) {
        if (failure instanceof FileAlreadyExistsException) {
            return failure.getFile() + " exists already. Choose another name, or replace it with --force.";
        }
        if (failure.getReason() != null) {
            return failure.getFile() + ": " + failure.getReason()
                    + adviceFor(failure.getReason().toLowerCase(Locale.ROOT));
        }
        if (failure instanceof NoSuchFileException) {
            return failure.getFile() + ": no such file. Check the path.";
        }
        return failure.getFile()
                + (failure instanceof AccessDeniedException
                        ? ": permission denied. Check its owner and mode."
                        : ": cannot be used (" + failure.getClass().getSimpleName() + ").");
    }

    /** The system gives its reasons only as text. */
    private static String adviceFor(String reason) {
        if (reason.endsWith(".")) {
            return "";
        }
        if (reason.contains("no space") || reason.contains("quota") || reason.contains("too large")) {
            return ". Make room there, or write somewhere else.";
        }
        return reason.contains("permission") || reason.contains("read-only")
                ? ". Choose another place, or run as a user who may use this one."
                : "";
    }

    private static void printJson(Throwable failure, String message, Console console) {
        try {
            Json.print(console, json -> writeJson(json, failure, message));
            console.flush();
        } catch (IOException e) {
            console.remark("rdbkit: the report could not be written either: " + e.getMessage());
        }
    }

    /** Writes the fields that describe a failure into an object that is open. */
    static void writeJson(JsonGenerator json, Throwable failure) throws IOException {
        writeJson(json, failure, describe(failure));
    }

    private static void writeJson(JsonGenerator json, Throwable failure, String message) throws IOException {
        json.writeObjectFieldStart("error");
        json.writeNumberField("exit_code", exitCode(failure));
        json.writeStringField("message", message.lines().findFirst().orElse(""));
        if (failure instanceof RdbException damage) {
            Json.writeDamage(json, damage);
        }
        json.writeEndObject();
        if (failure instanceof DataLossException refusal) {
            LossTable.writeJson(json, refusal.losses());
        }
    }
}
