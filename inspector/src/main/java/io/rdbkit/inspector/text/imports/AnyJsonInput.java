package io.rdbkit.inspector.text.imports;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.Base64Variant;
import com.fasterxml.jackson.core.Base64Variants;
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
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads JSON in any layout, with strings of any length, and knows where each fault is. */
final class AnyJsonInput extends JsonInput {
    /** The parser holds a string whole, at two bytes a character, so this is what a quarter of the heap takes. */
    private static final int MAX_STRING_CHARS =
            (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 8);

    /** Hash fields are names, and there is no end of them, so names get the limit of strings and no symbol table. */
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(MAX_STRING_CHARS)
                    .maxNameLength(MAX_STRING_CHARS)
                    .build())
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
            .build();

    private static final Base64Variant BASE64 = Base64Variants.MIME_NO_LINEFEEDS.withPaddingAllowed();

    private final JsonParser parser;
    private final Utf8Writer utf8 = new Utf8Writer();
    private String name = "";

    /** The lines that were taken out of the text before the parser saw it. */
    private long skippedLines;

    /** For a value that is read again: where it was. */
    private final @Nullable JsonInput origin;

    private @Nullable JsonStreamContext lineContext;
    private long startLine = 1;

    AnyJsonInput(Reader text) throws IOException {
        this(text, null);
    }

    private AnyJsonInput(Reader text, @Nullable JsonInput origin) throws IOException {
        parser = FACTORY.createParser(text);
        this.origin = origin;
    }

    /** Objects may also span lines, or be the items of an array, as jq leaves them. */
    @Override
    boolean nextLine() throws IOException {
        lineContext = null;
        do {
            advance();
        } while (token == JsonToken.END_ARRAY
                || (token == JsonToken.START_ARRAY
                        && parser.getParsingContext().getParent().inRoot()));
        if (token == JsonToken.NOT_AVAILABLE) {
            return false;
        }
        startLine = tokenLine();
        expect(JsonToken.START_OBJECT, "a JSON object");
        lineContext = parser.getParsingContext();
        return true;
    }

    private void advance() throws IOException {
        token = Objects.requireNonNullElse(parser.nextToken(), JsonToken.NOT_AVAILABLE);
    }

    /** Whether the parser is looking for the next object, outside any array. */
    boolean isBetweenLines() {
        return lineContext == null && parser.getParsingContext().inRoot();
    }

    /** The line that the parser has reached. */
    long cursorLine() {
        return parser.currentLocation().getLineNr() + skippedLines;
    }

    void skipLines(long count) {
        skippedLines += count;
    }

    @Override
    long tokenLine() {
        return origin == null ? parser.currentTokenLocation().getLineNr() + skippedLines : origin.startLine();
    }

    @Override
    long startLine() {
        return origin == null ? startLine : origin.startLine();
    }

    @Override
    boolean nextItem() throws IOException {
        advance();
        return token != JsonToken.END_ARRAY;
    }

    @Override
    boolean nextMember() throws IOException {
        String next = parser.nextFieldName();
        if (next == null) {
            token = JsonToken.END_OBJECT;
            return false;
        }
        name = next;
        advance();
        return true;
    }

    @Override
    String name() {
        return name;
    }

    @Override
    boolean isNamed(Field field) {
        return field.label().equals(name);
    }

    @Override
    void readName(ByteString target) throws IOException {
        utf8.begin(target.reset()).write(name);
        endText();
    }

    @Override
    String text() throws IOException {
        return parser.getText();
    }

    @Override
    void readText(ByteString target) throws IOException {
        parser.getText(utf8.begin(target.reset()));
        endText();
    }

    private void endText() throws RdbException {
        if (!utf8.end()) {
            throw error("Unicode text", "half of a surrogate pair")
                    .advise("Write bytes that are not UTF-8 as {\"base64\":\"...\"}.");
        }
    }

    @Override
    void readBase64(OutputStream target) throws IOException {
        try {
            parser.readBinaryValue(BASE64, target);
        } catch (IllegalArgumentException e) {
            throw error("Base64", "other text (" + Bytes.of(String.valueOf(e.getMessage())) + ")");
        }
    }

    @Override
    void saveTo(Spool spool) throws IOException {
        try (JsonGenerator copy = FACTORY.createGenerator(spool)) {
            int depth = 0;
            do {
                token = parser.currentToken();
                depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
                if (token.isNumeric()) {
                    copy.writeNumber(parser.getText());
                } else {
                    copy.copyCurrentEvent(parser);
                }
            } while (depth > 0 && parser.nextToken() != null);
        }
    }

    /** An input that is on the value that another has saved. */
    static JsonInput replay(Spool spool, JsonInput origin) throws IOException {
        AnyJsonInput replay = new AnyJsonInput(new InputStreamReader(spool.open(), UTF_8), origin);
        replay.advance();
        return replay;
    }

    @Override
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
                String step = level.getCurrentName();
                path.insert(0, step.matches("[A-Za-z_]\\w{0,40}") ? "." + step : "[" + quote(step) + "]");
            }
        }
        return (origin == null ? "" : "." + Field.VALUE.label()) + path;
    }

    @Override
    public void close() throws IOException {
        try (parser) {
            super.close();
        }
    }
}
