package io.rdbkit.inspector.text.imports;

import com.fasterxml.jackson.core.JsonToken;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.Spool;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;

/** A pull parser whose errors name the line and the field. Each method starts on a value's first token. */
abstract sealed class JsonInput implements Closeable permits AnyJsonInput, PlainJsonInput {
    private static final int SHOWN_BYTES = 60;

    /** The current value's first token, or the last token of the value that has just ended. */
    JsonToken token = JsonToken.NOT_AVAILABLE;

    private final ByteString scratch = new ByteString();

    /** Moves to the next line's object. */
    abstract boolean nextLine() throws IOException;

    /** Moves to an array's next item, or past its end. */
    abstract boolean nextItem() throws IOException;

    /** Moves to the value of an object's next member, or past its end. */
    abstract boolean nextMember() throws IOException;

    /** The current member's name. */
    abstract String name();

    abstract boolean isNamed(Field field);

    /** Makes the target stand for the current member's name, until the next line. */
    abstract void readName(ByteString target) throws IOException;

    /** The current string, or number as it is spelled. */
    abstract String text() throws IOException;

    /** Makes the target stand for that text, until the next line. */
    abstract void readText(ByteString target) throws IOException;

    abstract void readBase64(OutputStream target) throws IOException;

    /** Copies the value, with each number as it is spelled, so that it can be read later. */
    abstract void saveTo(Spool spool) throws IOException;

    /** The line on which the current object starts. */
    abstract long startLine();

    abstract long tokenLine();

    /** The way from the line's object to the current value, as jq spells it. */
    abstract String path();

    /** The bytes of {@link #text()}, borrowed until this is called again. */
    final ByteString textBytes() throws IOException {
        readText(scratch);
        return scratch;
    }

    final boolean isObject() {
        return token == JsonToken.START_OBJECT;
    }

    final void expectArray(String description) throws IOException {
        expect(JsonToken.START_ARRAY, description);
    }

    final void expect(JsonToken wanted, String description) throws IOException {
        if (token != wanted) {
            throw unexpected(description);
        }
    }

    /** Moves to one of the two items of a pair. */
    final void nextOfPair() throws IOException {
        if (!nextItem()) {
            throw error("a pair", "fewer than two items");
        }
    }

    final void endPair() throws IOException {
        if (nextItem()) {
            throw error("a pair", "more than two items");
        }
    }

    final String word() throws IOException {
        expect(JsonToken.VALUE_STRING, "a string");
        return text();
    }

    final RdbException unexpected(String expected) throws IOException {
        return error(
                expected,
                switch (token) {
                    case START_OBJECT -> "an object";
                    case START_ARRAY -> "an array";
                    case VALUE_STRING -> quote(text());
                    default -> abbreviate(text());
                });
    }

    /** The error for the current value, or for the one that has just ended. */
    final RdbException error(String expected, String found) {
        return error(RdbException.Kind.DAMAGED, expected, found);
    }

    final RdbException error(RdbException.Kind kind, String expected, String found) {
        return errorAt(kind, tokenLine(), path(), expected, found);
    }

    /** The error for a field of the object that has just ended. */
    final RdbException errorIn(Field field, String expected, String found) {
        return errorIn(field.label(), expected, found);
    }

    /** The same for a field by its name, or for the whole value if that is empty. */
    final RdbException errorIn(String field, String expected, String found) {
        return field.isEmpty()
                ? error(expected, found)
                : errorAt(RdbException.Kind.DAMAGED, startLine(), path() + "." + field, expected, found);
    }

    static RdbException errorAt(RdbException.Kind kind, long line, String path, String expected, String found) {
        return new RdbException(kind, -1, expected, found)
                .atLine(line, path)
                .advise("Correct the line and import again. The format is described in docs/reference/jsonl.md.");
    }

    static String quote(String text) {
        return '"' + abbreviate(text) + '"';
    }

    private static String abbreviate(String text) {
        return Bytes.of(text).abbreviate(SHOWN_BYTES);
    }

    @Override
    public void close() throws IOException {
        scratch.close();
    }
}
