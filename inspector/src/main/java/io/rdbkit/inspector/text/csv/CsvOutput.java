package io.rdbkit.inspector.text.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.converter.encode.ScoreText;
import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.inspector.text.export.StreamIdText;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.OutputBuffer;
import java.io.IOException;
import java.io.InputStream;
import java.time.LocalDate;
import java.util.HexFormat;

/**
 * Writes rows cell by cell. A user's bytes appear in the form of {@link Bytes#toString()}, where anything that could
 * start a formula is escaped too: {@code =1+1} becomes {@code "\x3d1+1"}. Unlike the usual apostrophe, that escape
 * keeps them exact. An empty string is {@code ""}, and a cell that has no value is blank.
 */
final class CsvOutput {
    private static final String FORMULA_STARTS = "=+-@ \uFF1D\uFF0B\uFF0D\uFF20";
    private static final int CHUNK_BYTES = 8192;
    private static final int MAX_TIME_LENGTH = 32;
    private static final long DAY_MILLIS = 24 * 60 * 60 * 1000;

    private final OutputBuffer out;
    private boolean isInRow;
    private boolean mayStartCell;
    private long lastDay = Long.MIN_VALUE;
    private String lastDate = "";

    CsvOutput(OutputBuffer out) {
        this.out = out;
    }

    /** Starts a cell, and returns the array, which has room for this many bytes. */
    private byte[] startCell(int byteCount) throws IOException {
        byte[] array = out.reserve(byteCount + 1);
        if (isInRow) {
            array[out.size()] = ',';
            out.setSize(out.size() + 1);
        }
        isInRow = true;
        return array;
    }

    CsvOutput blank() throws IOException {
        startCell(0);
        return this;
    }

    /** One of the program's own words, or several that commas divide. */
    CsvOutput word(String ascii) throws IOException {
        out.setSize(put(ascii, startCell(ascii.length()), out.size()));
        return this;
    }

    /** The database, type and name that begin the row of a key. */
    CsvOutput key(KeyHeader key) throws IOException {
        return number(key.database()).type(key.type().label()).name(key.key());
    }

    /** A type, by the names of the older memory tables. */
    CsvOutput type(String label) throws IOException {
        return word(label.equals(ValueType.SORTED_SET.label()) ? "sortedset" : label);
    }

    CsvOutput number(long value) throws IOException {
        out.setSize(Decimal.write(value, startCell(Decimal.MAX_LENGTH), out.size()));
        return this;
    }

    CsvOutput numberOrBlank(long value) throws IOException {
        return value < 0 ? blank() : number(value);
    }

    CsvOutput unsigned(long value) throws IOException {
        out.setSize(StreamIdText.writeUnsigned(value, startCell(StreamIdText.MAX_LENGTH), out.size()));
        return this;
    }

    CsvOutput streamId(long millis, long sequence) throws IOException {
        out.setSize(StreamIdText.write(millis, sequence, startCell(StreamIdText.MAX_LENGTH + Long.BYTES), out.size()));
        return this;
    }

    CsvOutput score(double score) throws IOException {
        out.setSize(ScoreText.write(score, startCell(ScoreText.MAX_LENGTH), out.size()));
        return this;
    }

    /** An element's bytes. A negative number is no formula, and stays a number. */
    CsvOutput value(ByteView bytes) throws IOException {
        return text(bytes, true);
    }

    /** A key's name. */
    CsvOutput name(ByteView bytes) throws IOException {
        return text(bytes, false);
    }

    private CsvOutput text(ByteView bytes, boolean keepsNumbers) throws IOException {
        startCell(0);
        if (bytes.isInMemory() && isPlain(bytes.array(), bytes.offset(), (int) bytes.length(), keepsNumbers)) {
            bytes.writeTo(out);
            return this;
        }
        out.write('"');
        mayStartCell = true;
        if (bytes.isInMemory() && bytes.length() <= CHUNK_BYTES) {
            escape(bytes.array(), bytes.offset(), (int) bytes.length());
        } else {
            escapeInChunks(bytes.open());
        }
        out.write('"');
        return this;
    }

    private static boolean isPlain(byte[] bytes, int offset, int length, boolean keepsNumbers) {
        int digits = 0;
        int points = 0;
        for (int at = offset; at < offset + length; at++) {
            byte b = bytes[at];
            if (b <= ' ' || b > '~' || b == '\\' || b == '"' || b == ',' || b == ';') {
                return false;
            }
            digits += b >= '0' && b <= '9' ? 1 : 0;
            points += b == '.' ? 1 : 0;
        }
        boolean isNegativeNumber = digits > 0 && bytes[offset] == '-' && points <= 1 && 1 + digits + points == length;
        return length > 0 && (FORMULA_STARTS.indexOf(bytes[offset]) < 0 || (keepsNumbers && isNegativeNumber));
    }

    private void escapeInChunks(InputStream in) throws IOException {
        byte[] chunk = new byte[CHUNK_BYTES];
        int length = in.readNBytes(chunk, 0, CHUNK_BYTES);
        while (length == CHUNK_BYTES) {
            // The chunk's last character may go on in the next, so it waits for that.
            int end = length - 1;
            while (end > length - 4 && (chunk[end] & 0xC0) == 0x80) {
                end--;
            }
            end = (chunk[end] & 0xC0) == 0x80 ? length : end;
            escape(chunk, 0, end);
            System.arraycopy(chunk, end, chunk, 0, length - end);
            length = length - end + in.readNBytes(chunk, length - end, end);
        }
        escape(chunk, 0, length);
    }

    private void escape(byte[] bytes, int offset, int length) throws IOException {
        String text = Bytes.of(bytes, offset, length).toString();
        StringBuilder cell = new StringBuilder(text.length() + 16);
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (mayStartCell && FORMULA_STARTS.indexOf(c) >= 0) {
                HexFormat.of()
                        .withPrefix("\\x")
                        .formatHex(cell, String.valueOf(c).getBytes(UTF_8));
            } else {
                cell.append(c).append(c == '"' ? "\"" : "");
            }
            // Many spreadsheets cut a row at semicolons, whatever its quotes say.
            mayStartCell = c == ';' || (mayStartCell && c == '"');
        }
        out.write(cell.toString().getBytes(UTF_8));
    }

    /** ISO 8601 in UTC, or blank for no expiry. A formatter would take longer than all the rest of a row. */
    CsvOutput expiry(long millis) throws IOException {
        if (millis == KeyHeader.NO_EXPIRY) {
            return blank();
        }
        long day = Math.floorDiv(millis, DAY_MILLIS);
        if (day != lastDay) {
            lastDay = day;
            // The sign before a year past 9999 would start a formula. No server keeps a time before 1970.
            lastDate = LocalDate.ofEpochDay(Math.max(day, 0)).toString().replace("+", "") + "T";
        }
        int time = day < 0 ? 0 : (int) (millis % DAY_MILLIS);
        byte[] row = startCell(MAX_TIME_LENGTH);
        int at = put(lastDate, row, out.size());
        at = putDigits(time / 3_600_000, 2, ':', row, at);
        at = putDigits(time / 60_000 % 60, 2, ':', row, at);
        at = putDigits(time / 1000 % 60, 2, '.', row, at);
        out.setSize(putDigits(time % 1000, 3, 'Z', row, at));
        return this;
    }

    private static int putDigits(int value, int width, char after, byte[] row, int at) {
        for (int i = width - 1; i >= 0; i--, value /= 10) {
            row[at + i] = (byte) ('0' + value % 10);
        }
        row[at + width] = (byte) after;
        return at + width + 1;
    }

    private static int put(String ascii, byte[] row, int at) {
        for (int i = 0; i < ascii.length(); i++) {
            row[at + i] = (byte) ascii.charAt(i);
        }
        return at + ascii.length();
    }

    void endRow() throws IOException {
        out.write('\n');
        isInRow = false;
    }

    void flush() throws IOException {
        out.flush();
    }
}
