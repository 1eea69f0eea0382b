package io.rdbkit.inspector.text.imports;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonToken;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.inspector.text.jsonl.JsonText;
import io.rdbkit.reader.buffer.Spool;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;

/**
 * Reads the usual form of JSON lines straight from their bytes: valid UTF-8, with each object on one line. It lends
 * each string where it lies, while a general parser turns bytes into characters that must then be turned back, which
 * took half of an import's time. At anything else, wrong or merely unusual, it gives up, and {@link AnyJsonInput}
 * reads the same lines again.
 */
final class PlainJsonInput extends JsonInput {
    /** Strings are read eight bytes at a time, so the array must be this much longer than the text. */
    static final int PADDING = Long.BYTES;

    private static final int MAX_NUMBER_LENGTH = 100;
    private static final String ESCAPES = "\"\\/bfnrt";
    private static final String ESCAPED = "\"\\/\b\f\n\r\t";

    /** The text ends with a line feed, which ends every token, so no loop needs to look for its end. */
    private byte[] bytes = {};

    private int at;
    private int end;
    private int lineCount;

    /** The line's strings that had escapes, end to end. */
    private byte[] unescaped = {};

    private int unescapedSize;

    private byte[] textArray = {};
    private int textStart;
    private int textLength;
    private byte[] nameArray = {};
    private int nameStart;
    private int nameLength;

    void pointAt(byte[] lines, int length) {
        bytes = lines;
        at = 0;
        end = length;
        lineCount = 0;
        if (unescaped.length < lines.length) {
            unescaped = new byte[lines.length];
        }
    }

    @Override
    boolean nextLine() throws IOException {
        unescapedSize = 0;
        while (at < end) {
            int next = skipSpaces();
            if (next == '{') {
                readValue();
                return true;
            }
            at += next == '\r' ? 1 : 0;
            require(bytes[at++] == '\n');
            lineCount++;
        }
        return false;
    }

    private int skipSpaces() {
        while (bytes[at] == ' ' || bytes[at] == '\t') {
            at++;
        }
        return bytes[at];
    }

    @Override
    boolean nextItem() throws IOException {
        if (!passSeparator(JsonToken.START_ARRAY, ']', JsonToken.END_ARRAY)) {
            return false;
        }
        readValue();
        return true;
    }

    @Override
    boolean nextMember() throws IOException {
        if (!passSeparator(JsonToken.START_OBJECT, '}', JsonToken.END_OBJECT)) {
            return false;
        }
        require(skipSpaces() == '"');
        readString();
        nameArray = textArray;
        nameStart = textStart;
        nameLength = textLength;
        require(skipSpaces() == ':');
        at++;
        readValue();
        return true;
    }

    /** Callers read every nested value to its end, so an opening token is always that of their own container. */
    private boolean passSeparator(JsonToken opening, char closing, JsonToken closingToken) throws IOException {
        int next = skipSpaces();
        if (next == closing) {
            at++;
            token = closingToken;
            return false;
        }
        if (token != opening) {
            require(next == ',');
            at++;
        }
        return true;
    }

    private void readValue() throws IOException {
        int first = skipSpaces();
        if (first == '"') {
            token = JsonToken.VALUE_STRING;
            readString();
        } else if (first == '[' || first == '{') {
            token = first == '[' ? JsonToken.START_ARRAY : JsonToken.START_OBJECT;
            at++;
        } else if (first == 'n') {
            require(bytes[at + 1] == 'u' && bytes[at + 2] == 'l' && bytes[at + 3] == 'l');
            token = JsonToken.VALUE_NULL;
            at += 4;
        } else {
            readNumber();
        }
    }

    private void readNumber() throws IOException {
        int start = at;
        at += bytes[at] == '-' ? 1 : 0;
        boolean startsWithZero = bytes[at] == '0';
        require(skipDigits() == 1 || !startsWithZero);
        int integerEnd = at;
        if (bytes[at] == '.') {
            at++;
            skipDigits();
        }
        if (bytes[at] == 'e' || bytes[at] == 'E') {
            at += bytes[at + 1] == '+' || bytes[at + 1] == '-' ? 2 : 1;
            skipDigits();
        }
        require(at - start <= MAX_NUMBER_LENGTH);
        token = at == integerEnd ? JsonToken.VALUE_NUMBER_INT : JsonToken.VALUE_NUMBER_FLOAT;
        setText(bytes, start, at);
    }

    /** Passes one digit or more, and returns how many. */
    private int skipDigits() throws IOException {
        int start = at;
        while (bytes[at] >= '0' && bytes[at] <= '9') {
            at++;
        }
        require(at > start);
        return at - start;
    }

    private void readString() throws IOException {
        int start = at + 1;
        int next = start;
        for (int count = Long.BYTES; count == Long.BYTES; next += count) {
            count = countOrdinary(Endian.getLongLe(bytes, next));
        }
        if (bytes[next] == '"') {
            setText(bytes, start, next);
            at = next + 1;
        } else {
            at = start;
            unescapeString();
        }
    }

    /** How many of eight bytes, from the lowest, are printable ASCII that stands for itself in a string. */
    private static int countOrdinary(long word) {
        return Long.numberOfTrailingZeros(JsonText.specialBytes(word)) >>> 3;
    }

    /** No escape is shorter than what it stands for, so a line's strings always fit {@link #unescaped}. */
    private void unescapeString() throws IOException {
        byte[] from = bytes;
        byte[] to = unescaped;
        int next = at;
        int size = unescapedSize;
        while (true) {
            long word = Endian.getLongLe(from, next);
            Endian.putLongLe(to, size, word);
            int count = countOrdinary(word);
            next += count;
            size += count;
            if (count == Long.BYTES) {
                continue;
            }
            if (from[next] == '"') {
                break;
            }
            if (from[next] == '\\' && from[next + 1] == '"') {
                to[size++] = '"';
                next += 2;
            } else {
                at = next;
                size = from[next] == '\\' ? copyEscape(size) : copyCharacter(size);
                next = at;
            }
        }
        setText(to, unescapedSize, size);
        unescapedSize = size;
        at = next + 1;
    }

    private int copyEscape(int size) throws IOException {
        int kind = ESCAPES.indexOf(bytes[at + 1]);
        if (kind >= 0) {
            unescaped[size] = (byte) ESCAPED.charAt(kind);
            at += 2;
            return size + 1;
        }
        char first = readCodeUnit();
        char second = Character.isSurrogate(first) ? readCodeUnit() : 0;
        require(!Character.isSurrogate(first) || Character.isSurrogatePair(first, second));
        return Utf8Writer.put(second == 0 ? first : Character.toCodePoint(first, second), unescaped, size);
    }

    private char readCodeUnit() throws IOException {
        require(bytes[at++] == '\\' && bytes[at++] == 'u');
        int unit = 0;
        for (int i = 0; i < 4; i++) {
            require(HexFormat.isHexDigit(bytes[at]));
            unit = unit << 4 | HexFormat.fromHexDigit(bytes[at++]);
        }
        return (char) unit;
    }

    private int copyCharacter(int size) throws IOException {
        int length = JsonText.sequenceLength(bytes, at, end);
        require(length > 1);
        System.arraycopy(bytes, at, unescaped, size, length);
        at += length;
        return size + length;
    }

    private void setText(byte[] array, int start, int stop) {
        textArray = array;
        textStart = start;
        textLength = stop - start;
    }

    private void require(boolean isPlain) throws IOException {
        if (!isPlain) {
            throw error("plain JSON lines", "other text");
        }
    }

    @Override
    String name() {
        return new String(nameArray, nameStart, nameLength, UTF_8);
    }

    @Override
    boolean isNamed(Field field) {
        return field.isSpelt(nameArray, nameStart, nameLength);
    }

    @Override
    void readName(ByteString target) throws IOException {
        target.lend(nameArray, nameStart, nameLength);
    }

    @Override
    String text() {
        return new String(textArray, textStart, textLength, UTF_8);
    }

    @Override
    void readText(ByteString target) throws IOException {
        target.lend(textArray, textStart, textLength);
    }

    @Override
    void readBase64(OutputStream target) throws IOException {
        try {
            target.write(Base64.getDecoder().decode(Arrays.copyOfRange(textArray, textStart, textStart + textLength)));
        } catch (IllegalArgumentException e) {
            require(false);
        }
    }

    @Override
    void saveTo(Spool spool) throws IOException {
        require(false);
    }

    /** Counts from 0 at the start of the text, and after its end is the number of its lines. */
    @Override
    long startLine() {
        return lineCount;
    }

    @Override
    long tokenLine() {
        return lineCount;
    }

    @Override
    String path() {
        return "";
    }
}
