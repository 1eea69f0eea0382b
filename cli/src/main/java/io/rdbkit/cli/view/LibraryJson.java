package io.rdbkit.cli.view;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.List;

/** Copies the JSON that the library makes into a report, which indents it. */
public final class LibraryJson {
    private static final JsonFactory FACTORY = new JsonFactory();

    private LibraryJson() {}

    public static void writeArray(JsonGenerator json, String name, List<String> objects) throws IOException {
        json.writeArrayFieldStart(name);
        for (String object : objects) {
            json.writeStartObject();
            writeFields(json, object);
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    /** Writes an object's fields into one that is already open. */
    public static void writeFields(JsonGenerator json, String object) throws IOException {
        try (JsonParser fields = FACTORY.createParser(object)) {
            fields.nextToken();
            while (!fields.nextToken().isStructEnd()) {
                json.copyCurrentStructure(fields);
            }
        }
    }
}
