package io.rdbkit.cli.view;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.io.Writer;
import java.util.Map;

/** Reports as JSON: one object, with snake_case names, and with keys in the safe form of {@code Bytes.toString()}. */
public final class Json {
    /** Writes the fields of an object that is already open. */
    public interface Fields {
        void write(JsonGenerator json) throws IOException;
    }

    private Json() {}

    public static void print(Console console, Fields fields) throws IOException {
        Writer out = new Writer() {
            @Override
            public void write(char[] text, int offset, int length) throws IOException {
                pending.append(text, offset, length);
                if (length > 0 && !Character.isHighSurrogate(text[offset + length - 1])) {
                    console.print(pending.toString());
                    pending.setLength(0);
                }
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}

            private final StringBuilder pending = new StringBuilder();
        };
        // Not closed after a failure, which would print an unfinished report before the one of that failure.
        JsonGenerator json = new JsonFactory().createGenerator(out);
        DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
        Separators separators = Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                .withArrayEmptySeparator("")
                .withObjectEmptySeparator("");
        json.setPrettyPrinter(new DefaultPrettyPrinter(separators)
                .withObjectIndenter(indenter)
                .withArrayIndenter(indenter));
        json.writeStartObject();
        fields.write(json);
        json.writeEndObject();
        json.close();
        console.println("");
    }

    /** Prints an object that the library has made. */
    public static void printIndented(Console console, String object) throws IOException {
        print(console, json -> LibraryJson.writeFields(json, object));
    }

    /** Writes the fields that give a fault its address. Those that it lacks are left out. */
    public static void writeDamage(JsonGenerator json, RdbException damage) throws IOException {
        for (Map.Entry<String, ?> detail : damage.details().entrySet()) {
            json.writeObjectField(detail.getKey(), detail.getValue());
        }
    }
}
