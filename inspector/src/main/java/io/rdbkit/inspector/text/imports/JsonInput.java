package io.rdbkit.inspector.text.imports;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.Spool;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** A pull parser whose errors name the line and the field. Each method starts on a value's first token. */
final class JsonInput implements Closeable {
    /** The parser holds a string whole, at two bytes a character, so this is what a quarter of the heap takes. */
    static final int MAX_STRING_CHARS =
            (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 8);

    /** Hash fields are names, and there is no end of them, so names get the limit of strings and no symbol table. */
    static final JsonFactory FACTORY = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(MAX_STRING_CHARS)
                    .maxNameLength(MAX_STRING_CHARS)
                    .build())
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
            .build();

    private static final int SHOWN_BYTES = 60;

    final JsonParser parser;

    /** For a value that is read again: where it was. */
    private final @Nullable JsonInput origin;

    private @Nullable JsonStreamContext lineContext;
    private long startLine = 1;

    JsonInput(Reader text) throws IOException {
        this(text, null);
    }

    private JsonInput(Reader text, @Nullable JsonInput origin) throws IOException {
        parser = FACTORY.createParser(text);
        this.origin = origin;
    }

    /** Moves to the next line's object. They may also span lines, or be the items of an array, as jq leaves them. */
    boolean nextLine() throws IOException {
        lineContext = null;
        JsonToken token = parser.nextToken();
        while (token == JsonToken.END_ARRAY
                || (token == JsonToken.START_ARRAY
                        && parser.getParsingContext().getParent().inRoot())) {
            token = parser.nextToken();
        }
        if (token != null) {
            startLine = parser.currentTokenLocation().getLineNr();
            expect(JsonToken.START_OBJECT, "a JSON object");
            lineContext = parser.getParsingContext();
        }
        return token != null;
    }

    long startLine() {
        return origin == null ? startLine : origin.startLine;
    }

    boolean isObject() {
        return parser.currentToken() == JsonToken.START_OBJECT;
    }

    void expectArray(String description) throws IOException {
        expect(JsonToken.START_ARRAY, description);
    }

    void expect(JsonToken token, String description) throws IOException {
        if (parser.currentToken() != token) {
            throw unexpected(description);
        }
    }

    /** Moves to an array's next item, or past its end. */
    boolean nextItem() throws IOException {
        return parser.nextToken() != JsonToken.END_ARRAY;
    }

    /** Moves to the value of an object's next member and returns its name, or moves past the end. */
    @Nullable
    String nextName() throws IOException {
        String name = parser.nextFieldName();
        if (name != null) {
            parser.nextToken();
        }
        return name;
    }

    /** Moves to one of the two items of a pair. */
    void nextOfPair() throws IOException {
        if (!nextItem()) {
            throw error("a pair", "fewer than two items");
        }
    }

    void endPair() throws IOException {
        if (nextItem()) {
            throw error("a pair", "more than two items");
        }
    }

    String word() throws IOException {
        expect(JsonToken.VALUE_STRING, "a string");
        return parser.getText();
    }

    /** Copies the value, with each number as it is spelled, so that it can be read later. */
    void saveTo(Spool spool) throws IOException {
        try (JsonGenerator copy = FACTORY.createGenerator(spool)) {
            int depth = 0;
            do {
                JsonToken token = parser.currentToken();
                depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
                if (token.isNumeric()) {
                    copy.writeNumber(parser.getText());
                } else {
                    copy.copyCurrentEvent(parser);
                }
            } while (depth > 0 && parser.nextToken() != null);
        }
    }

    /** An input that is on the line's saved value. */
    JsonInput replay(Spool spool) throws IOException {
        JsonInput replay = new JsonInput(new InputStreamReader(spool.open(), UTF_8), this);
        replay.parser.nextToken();
        return replay;
    }

    RdbException unexpected(String expected) throws IOException {
        JsonToken token = parser.currentToken();
        String found = token == JsonToken.START_OBJECT
                ? "an object"
                : token == JsonToken.START_ARRAY
                        ? "an array"
                        : token == JsonToken.VALUE_STRING ? quote(parser.getText()) : abbreviate(parser.getText());
        return error(expected, found);
    }

    /** The error for the current value, or for the one that has just ended. */
    RdbException error(String expected, String found) {
        return error(RdbException.Kind.DAMAGED, expected, found);
    }

    RdbException error(RdbException.Kind kind, String expected, String found) {
        long line = origin == null ? parser.currentTokenLocation().getLineNr() : origin.startLine;
        return errorAt(kind, line, path(), expected, found);
    }

    /** The error for a field of the object that has just ended. */
    RdbException errorIn(Field field, String expected, String found) {
        return errorIn(field.label(), expected, found);
    }

    /** The same for a field by its name, or for the whole value if that is empty. */
    RdbException errorIn(String field, String expected, String found) {
        return field.isEmpty()
                ? error(expected, found)
                : errorAt(RdbException.Kind.DAMAGED, startLine(), path() + "." + field, expected, found);
    }

    static RdbException errorAt(RdbException.Kind kind, long line, String path, String expected, String found) {
        return new RdbException(kind, -1, expected, found)
                .atLine(line, path)
                .advise("Correct the line and import again. The format is described in docs/jsonl.md.");
    }

    /** The way from the line's object to the current value, as jq spells it. */
    String path() {
        if (origin == null && lineContext == null) {
            return "";
        }
        StringBuilder path = new StringBuilder();
        JsonStreamContext outside = lineContext == null ? null : lineContext.getParent();
        for (JsonStreamContext level = parser.getParsingContext();
                !level.inRoot() && level != outside;
                level = level.getParent()) {
            if (level.inArray() && level.hasCurrentIndex()) {
                path.insert(0, "[" + level.getCurrentIndex() + "]");
            } else if (level.hasCurrentName()) {
                String name = level.getCurrentName();
                path.insert(0, name.matches("[A-Za-z_]\\w{0,40}") ? "." + name : "[" + quote(name) + "]");
            }
        }
        return (origin == null ? "" : "." + Field.VALUE.label()) + path;
    }

    static String quote(String text) {
        return '"' + abbreviate(text) + '"';
    }

    private static String abbreviate(String text) {
        return Bytes.of(text).abbreviate(SHOWN_BYTES);
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }
}
