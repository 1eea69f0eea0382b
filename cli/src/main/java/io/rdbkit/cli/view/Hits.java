package io.rdbkit.cli.view;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.inspector.SearchHit;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The hits of a search as text and as JSON. */
public final class Hits {
    private Hits() {}

    /** One line, such as {@code db 0 hash "user:1" value of "mail" at 120 in base64: to ada@example.com}. */
    public static String render(SearchHit hit) {
        List<String> words = new ArrayList<>();
        hit.commandNumber().ifPresent(number -> words.add("command " + number));
        hit.database().ifPresent(database -> words.add("db " + database));
        hit.type().ifPresent(type -> words.add(type.label()));
        hit.key().ifPresent(key -> words.add(key.quoted()));
        words.add((hit.isDeleted() ? "deleted " : "") + Text.label(hit.part()));
        hit.index().ifPresent(index -> words.add("[" + index + "]"));
        hit.field().ifPresent(field -> words.add("of " + field.quoted()));
        words.add("at offset " + hit.offset());
        hit.logFile().ifPresent(file -> words.add("of " + file));
        if (!hit.wrappings().isEmpty()) {
            words.add("in " + hit.wrappings().stream().map(Text::label).collect(Collectors.joining("+")));
        }
        return String.join(" ", words) + ": " + hit.before() + hit.match() + hit.after();
    }

    public static void writeJson(SearchHit hit, JsonGenerator out) throws IOException {
        out.writeStartObject();
        out.writeStringField("part", Text.label(hit.part()));
        if (hit.database().isPresent()) {
            out.writeNumberField("database", hit.database().getAsInt());
        }
        writeIfPresent("key", hit.key(), out);
        writeIfPresent("type", hit.type().map(ValueType::label), out);
        writeIfPresent("field", hit.field(), out);
        writeIfPresent("index", hit.index(), out);
        out.writeBooleanField("deleted", hit.isDeleted());
        if (hit.commandNumber().isPresent()) {
            out.writeNumberField("command", hit.commandNumber().getAsLong());
        }
        writeIfPresent("log_file", hit.logFile(), out);
        out.writeNumberField("offset", hit.offset());
        out.writeNumberField("position", hit.position());
        out.writeArrayFieldStart("wrappings");
        for (SearchHit.Wrapping wrapping : hit.wrappings()) {
            out.writeString(Text.label(wrapping));
        }
        out.writeEndArray();
        out.writeStringField("before", hit.before().toString());
        out.writeStringField("match", hit.match().toString());
        out.writeStringField("after", hit.after().toString());
        out.writeEndObject();
    }

    private static void writeIfPresent(String name, Optional<?> value, JsonGenerator out) throws IOException {
        if (value.isPresent()) {
            out.writeStringField(name, value.get().toString());
        }
    }
}
