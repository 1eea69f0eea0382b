package io.rdbkit.inspector.text.jsonl;

import static com.fasterxml.jackson.core.Base64Variants.MIME_NO_LINEFEEDS;

import io.rdbkit.converter.encode.ScoreText;
import io.rdbkit.encodings.internal.Digits;
import io.rdbkit.inspector.text.export.StreamIdText;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.Scores;
import java.io.IOException;

/**
 * Writes JSON straight from bytes, which a general generator would first want as checked text. Every value is followed
 * by a comma, and whatever ends the container or the line overwrites the last one, so there is no state to keep.
 */
final class JsonOutput {
    /** Longer text is checked first and then escaped a slice at a time, so that little room is reserved at once. */
    private static final int SLICE = 3 * 4096;

    private static final int MAX_NUMBER_TEXT = StreamIdText.MAX_LENGTH + 3;

    private final OutputBuffer out;
    private final PartsOutput parts = new PartsOutput(this);

    JsonOutput(OutputBuffer out) {
        this.out = out;
    }

    JsonOutput name(Field field) throws IOException {
        out.write(field.json, 0, field.json.length);
        return this;
    }

    /** Writes the bytes, which must be short, as a name if they are text, and says whether they are. */
    boolean tryName(RdbString name) throws IOException {
        return tryText(name.array(), name.offset(), (int) name.length(), ':');
    }

    /** Writes a name that needs no escape. */
    JsonOutput name(String ascii) throws IOException {
        word(ascii);
        out.array()[out.size() - 1] = ':';
        return this;
    }

    JsonOutput open(char bracket) throws IOException {
        out.write(bracket);
        return this;
    }

    JsonOutput close(char bracket) throws IOException {
        // The buffer only empties before a write, so the last byte is still there.
        if (out.array()[out.size() - 1] == ',') {
            out.setSize(out.size() - 1);
        }
        out.write(bracket);
        out.write(',');
        return this;
    }

    /** Closes the line's object. */
    void endLine() throws IOException {
        close('}');
        out.array()[out.size() - 1] = '\n';
    }

    /** Writes a string that needs no escape. */
    void word(String ascii) throws IOException {
        byte[] array = out.reserve(ascii.length() + 3);
        int at = out.size();
        array[at++] = '"';
        for (int i = 0; i < ascii.length(); i++) {
            array[at++] = (byte) ascii.charAt(i);
        }
        endString(array, at);
    }

    /** Writes a number, or its digits as a string where a double could not hold it. */
    void integer(long value) throws IOException {
        if (value > Jsonl.MAX_SAFE_INTEGER || value < -Jsonl.MAX_SAFE_INTEGER) {
            quoted(value);
        } else {
            byte[] array = out.reserve(MAX_NUMBER_TEXT);
            endValue(array, Digits.write(value, array, out.size()));
        }
    }

    void unsigned(long value) throws IOException {
        if (value < 0) {
            word(Long.toUnsignedString(value));
        } else {
            integer(value);
        }
    }

    void score(double score) throws IOException {
        if (ScoreText.isSpecial(score)) {
            word(Scores.format(score));
        } else {
            byte[] array = out.reserve(MAX_NUMBER_TEXT);
            endValue(array, ScoreText.write(score, array, out.size()));
        }
    }

    void id(long millis, long sequence) throws IOException {
        byte[] array = out.reserve(MAX_NUMBER_TEXT);
        array[out.size()] = '"';
        endString(array, StreamIdText.write(millis, sequence, array, out.size() + 1));
    }

    void bytes(RdbString string) throws IOException {
        if (string.isInteger()) {
            quoted(string.integer());
        } else if (string.isInMemory() && string.length() <= Jsonl.MAX_PART_BYTES) {
            part(string.array(), string.offset(), (int) string.length());
        } else {
            string.writeTo(parts);
            parts.end();
        }
    }

    /** Takes bytes of any length, which become one value when they {@linkplain PartsOutput#end() end}. */
    PartsOutput beginBytes() {
        return parts;
    }

    /** Writes bytes as one string, of text or of Base64. */
    void part(byte[] bytes, int offset, int length) throws IOException {
        if (length > SLICE || !tryText(bytes, offset, length, ',')) {
            longOrBinaryPart(bytes, offset, offset + length);
        }
    }

    private void longOrBinaryPart(byte[] bytes, int from, int to) throws IOException {
        boolean isText = JsonText.isText(bytes, from, to);
        if (!isText) {
            open('{').name(Field.BASE64);
        }
        out.write('"');
        for (int at = from, end; at < to; at = end) {
            end = to - at <= SLICE ? to : isText ? JsonText.boundary(bytes, at + SLICE) : at + SLICE;
            byte[] array = out.reserve(JsonText.MAX_GROWTH * (end - at) + JsonText.OVERRUN);
            out.setSize(
                    isText
                            ? JsonText.escape(bytes, at, end, array, out.size())
                            : encode(bytes, at, end, array, out.size()));
        }
        endString(out.reserve(2), out.size());
        if (!isText) {
            close('}');
        }
    }

    /** The JDK's encoder takes only whole arrays, which would mean two copies of every element. */
    private static int encode(byte[] bytes, int from, int to, byte[] target, int start) {
        int out = start;
        for (int at = from; at < to; at += 3) {
            int count = Math.min(3, to - at);
            int bits = (bytes[at] & 0xFF) << 16
                    | (count > 1 ? (bytes[at + 1] & 0xFF) << 8 : 0)
                    | (count > 2 ? bytes[at + 2] & 0xFF : 0);
            out = count == 3
                    ? MIME_NO_LINEFEEDS.encodeBase64Chunk(bits, target, out)
                    : MIME_NO_LINEFEEDS.encodeBase64Partial(bits, count, target, out);
        }
        return out;
    }

    private boolean tryText(byte[] bytes, int offset, int length, char after) throws IOException {
        byte[] array = out.reserve(JsonText.MAX_GROWTH * length + JsonText.OVERRUN + 3);
        int start = out.size();
        array[start] = '"';
        int end = JsonText.escape(bytes, offset, offset + length, array, start + 1);
        if (end == JsonText.NOT_TEXT) {
            return false;
        }
        array[end] = '"';
        array[end + 1] = (byte) after;
        out.setSize(end + 2);
        return true;
    }

    private void quoted(long value) throws IOException {
        byte[] array = out.reserve(MAX_NUMBER_TEXT);
        array[out.size()] = '"';
        endString(array, Digits.write(value, array, out.size() + 1));
    }

    private void endString(byte[] array, int at) {
        array[at] = '"';
        endValue(array, at + 1);
    }

    private void endValue(byte[] array, int at) {
        array[at] = ',';
        out.setSize(at + 1);
    }
}
