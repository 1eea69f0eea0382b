package io.rdbkit.cli.view;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.inspector.Diagnosis;
import io.rdbkit.inspector.VerifyReport;
import io.rdbkit.inspector.VerifyWarning;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a verification found, for people and as JSON. */
public final class VerifySummary {
    private VerifySummary() {}

    public static String line(RdbException error) {
        return "error: " + Text.inert(error.getMessage());
    }

    public static String line(VerifyWarning warning) {
        String times = warning.count() == 1 ? "at" : Text.count(warning.count()) + " times, first at";
        String key = warning.key()
                .map(name -> ", database " + warning.database().orElse(0) + ", key \"" + name.abbreviate(100) + "\"")
                .orElse("");
        return "warning: " + warning.message() + " (" + times + " offset " + warning.offset() + key + ")";
    }

    /** The one line for an input that was read to its end. */
    public static String verdict(String name, VerifyReport report) {
        String keys = Text.count(report.keyCount(), "key");
        if (report.errorCount() > 0) {
            return Text.inert(name) + " has " + Text.count(report.errorCount(), "error") + " in the " + keys
                    + " that could be read.";
        }
        String warnings = report.warnings().isEmpty()
                ? ""
                : ", " + Text.count(report.warnings().size(), "warning");
        Ending ending = report.ending().orElseThrow();
        String commands = ending.commandCount() == 0 ? "" : ", " + Text.count(ending.commandCount(), "command");
        String checksum = ending.snapshotByteCount() == 0 ? "" : ", checksum " + Text.label(ending.checksum());
        return Text.inert(name) + " is sound: " + keys + commands + checksum + warnings + ".";
    }

    /** The one line for an input that was not. The failure's message may start with the name, and go on with advice. */
    public static String failure(String name, String verdict, String message) {
        String reason = message.lines()
                .findFirst()
                .orElse("")
                .replaceFirst("^" + Pattern.quote(Text.inert(name)) + "[,:] ", "");
        return Text.inert(name) + verdict + reason;
    }

    public static String advice(Diagnosis diagnosis) {
        return diagnosis.isRepairable()
                ? "It can be repaired exactly: " + diagnosis.description() + ". Run `rdbkit salvage`."
                : "It looks as if " + diagnosis.description()
                        + ". That cannot be undone exactly: copy the original again, as binary.";
    }

    public static void writeDiagnosis(JsonGenerator out, Diagnosis diagnosis) throws IOException {
        out.writeObjectFieldStart("diagnosis");
        out.writeStringField("kind", Text.label(diagnosis.kind()));
        out.writeBooleanField("repairable", diagnosis.isRepairable());
        if (diagnosis.offset().isPresent()) {
            out.writeNumberField("offset", diagnosis.offset().getAsLong());
        }
        out.writeStringField("description", diagnosis.description());
        out.writeEndObject();
    }

    public static void writeError(JsonGenerator out, RdbException error) throws IOException {
        out.writeStartObject();
        out.writeStringField("message", Text.inert(error.getMessage()));
        Json.writeDamage(out, error);
        out.writeEndObject();
    }

    /** Writes the fields that follow the errors. There is no report if an error stopped the run. */
    public static void writeResult(JsonGenerator out, @Nullable VerifyReport report) throws IOException {
        out.writeBooleanField("sound", report != null && report.errorCount() == 0);
        out.writeArrayFieldStart("remarks");
        for (VerifyWarning warning : report == null ? List.<VerifyWarning>of() : report.warnings()) {
            writeWarning(out, warning);
        }
        out.writeEndArray();
        if (report == null) {
            return;
        }
        out.writeNumberField("keys", report.keyCount());
        if (report.ending().isPresent()) {
            Ending ending = report.ending().get();
            out.writeStringField("checksum", Text.label(ending.checksum()));
            out.writeStringField("trailer", Text.label(ending.trailer()));
            out.writeNumberField("trailer_bytes", ending.trailerByteCount());
        }
    }

    private static void writeWarning(JsonGenerator out, VerifyWarning warning) throws IOException {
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
