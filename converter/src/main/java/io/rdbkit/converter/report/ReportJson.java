package io.rdbkit.converter.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.Remark;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The parts of JSON that all reports share. Users' bytes go in as {@link Bytes#toString()}. */
public final class ReportJson {
    /** Writes an item's fields into an object that is already open. */
    public interface Fields<T> {
        void write(JsonGenerator json, T item) throws IOException;
    }

    private ReportJson() {}

    public static <T> String toJson(T item, Fields<T> fields) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
            json.writeStartObject();
            fields.write(json, item);
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    public static <T> void writeObjects(JsonGenerator json, String name, Collection<T> items, Fields<T> fields)
            throws IOException {
        json.writeArrayFieldStart(name);
        for (T item : items) {
            json.writeStartObject();
            fields.write(json, item);
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    public static void writeTexts(JsonGenerator json, String name, Collection<?> items) throws IOException {
        json.writeArrayFieldStart(name);
        for (Object item : items) {
            json.writeString(item.toString());
        }
        json.writeEndArray();
    }

    /** Writes the item's text, or null. */
    public static void writeText(JsonGenerator json, String name, Optional<?> item) throws IOException {
        json.writeStringField(name, item.map(Object::toString).orElse(null));
    }

    public static void writeNumber(JsonGenerator json, String name, OptionalLong number) throws IOException {
        if (number.isPresent()) {
            json.writeNumberField(name, number.getAsLong());
        } else {
            json.writeNullField(name);
        }
    }

    public static void writeRemarks(JsonGenerator json, List<Remark> remarks) throws IOException {
        writeObjects(json, "remarks", remarks, ReportJson::writeRemark);
    }

    public static void writeRemark(JsonGenerator json, Remark remark) throws IOException {
        json.writeStringField("id", remark.id());
        json.writeBooleanField("warning", remark.isWarning());
        json.writeNumberField("count", remark.count());
        // A message may hold a file's name. Backslashes stay single, as keys in it are escaped already.
        json.writeStringField("message", Bytes.of(remark.message()).toString().replace("\\\\", "\\"));
    }

    public static void writeLoss(JsonGenerator json, Loss loss) throws IOException {
        json.writeStringField("kind", loss.kind().label());
        json.writeNumberField("count", loss.count());
        json.writeStringField("unit", loss.kind().unit());
        json.writeStringField("amount", loss.amount());
        json.writeBooleanField("allowed", loss.isAllowed());
        json.writeStringField("consequence", loss.kind().consequence());
        writeTexts(json, "samples", loss.samples());
    }
}
