package io.rdbkit.inspector.survey.tally;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.converter.Remark;
import io.rdbkit.inspector.KeyTotals;
import io.rdbkit.inspector.Keyspace;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;

/** The parts of JSON that the descriptions of a snapshot share. Users' bytes go in as {@link Bytes#toString()}. */
public final class TotalsJson {
    /** Writes an item's fields into an object that is already open. */
    public interface Fields<T> {
        void write(JsonGenerator json, T item) throws IOException;
    }

    private TotalsJson() {}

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

    public static void writeTotals(JsonGenerator json, KeyTotals totals) throws IOException {
        json.writeNumberField("keys", totals.keyCount());
        json.writeNumberField("expiring_keys", totals.expiringKeyCount());
        json.writeNumberField("bytes", totals.byteCount());
    }

    public static void writeKeyspace(JsonGenerator out, Keyspace keys) throws IOException {
        writeTotals(out, keys.total());
        writeObjects(out, "databases", keys.byDatabase().entrySet(), (json, database) -> {
            json.writeNumberField("database", database.getKey());
            writeTotals(json, database.getValue());
        });
        writeObjects(out, "types", keys.byType().entrySet(), (json, type) -> {
            json.writeStringField("type", type.getKey().label());
            writeTotals(json, type.getValue());
            writeObjects(json, "encodings", keys.byEncoding(type.getKey()).entrySet(), (inner, encoding) -> {
                inner.writeStringField("encoding", encoding.getKey());
                writeTotals(inner, encoding.getValue());
            });
        });
    }

    public static void writeRemarks(JsonGenerator json, List<Remark> remarks) throws IOException {
        writeObjects(json, "remarks", remarks, (inner, remark) -> {
            inner.writeStringField("id", remark.id());
            inner.writeBooleanField("warning", remark.isWarning());
            inner.writeNumberField("count", remark.count());
            inner.writeStringField("message", remark.message());
        });
    }

    /** A constant's name as the output spells it, such as {@code end-mark}. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
