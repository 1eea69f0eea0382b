package io.rdbkit.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.Text;
import io.rdbkit.inspector.ExplainedField;
import io.rdbkit.inspector.Explanation;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** An explanation as one JSON object, written as its fields arrive. */
final class ExplanationJson {
    private final Explanation explanation;
    private boolean found;
    private @Nullable Exception failure;

    private ExplanationJson(Explanation explanation) {
        this.explanation = explanation;
    }

    /** Returns the exit code. A failure joins the fields before it in the same object. */
    static int print(Explanation explanation, Console console) throws IOException {
        ExplanationJson report = new ExplanationJson(explanation);
        Json.print(console, report::write);
        if (report.failure != null) {
            return Failures.report(report.failure, console, false);
        }
        return report.found ? ExitCode.DONE : ExitCode.DIFFERENT;
    }

    private void write(JsonGenerator json) throws IOException {
        json.writeStringField("format", Text.label(explanation.format()));
        json.writeBooleanField("format_guessed", explanation.isFormatGuessed());
        json.writeArrayFieldStart("fields");
        try {
            found = explanation.forEachField(field -> writeField(json, field));
        } catch (IOException | UsageException e) {
            failure = e;
        }
        json.writeEndArray();
        if (failure != null) {
            Failures.writeJson(json, failure);
        }
    }

    private static void writeField(JsonGenerator json, ExplainedField field) throws IOException {
        json.writeStartObject();
        json.writeNumberField("record_offset", field.recordOffset());
        json.writeNumberField(field.isExpanded() ? "offset_in_value" : "offset", field.offset());
        json.writeNumberField("bytes", field.length());
        json.writeStringField("hex", HexFormat.of().formatHex(field.bytes().toByteArray()));
        json.writeStringField("name", field.name());
        json.writeStringField("meaning", field.meaning());
        json.writeStringField("role", Text.label(field.role()));
        json.writeNumberField("depth", field.depth());
        if (field.markedIndex().isPresent()) {
            json.writeNumberField("marked_index", field.markedIndex().getAsInt());
        }
        json.writeEndObject();
    }
}
