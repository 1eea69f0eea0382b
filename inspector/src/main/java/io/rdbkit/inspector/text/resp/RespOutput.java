package io.rdbkit.inspector.text.resp;

import io.rdbkit.converter.encode.ScoreText;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.encodings.internal.Digits;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.inspector.text.export.StreamIdText;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.RdbString;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Writes commands as arrays of bulk strings. */
public final class RespOutput {
    /** What a server accepts in one argument unless it is told otherwise. */
    public static final long DEFAULT_MAX_BULK = 512L << 20;

    /** A mark, a number and the line's end. */
    private static final int MAX_LINE = Decimal.MAX_LENGTH + 3;

    private static final int MAX_SHORT_STRING = 999;
    private static final int PIECE = 64 * 1024;
    private static final short LINE_END = '\r' | '\n' << 8;

    /** The line before a short string of each length, as a little-endian word. */
    private static final long[] BULK_LINES = new long[MAX_SHORT_STRING + 1];

    static {
        for (int length = 0; length < BULK_LINES.length; length++) {
            byte[] line = new byte[MAX_LINE];
            putLine('$', length, line, 0);
            BULK_LINES[length] = Endian.getLongLe(line, 0);
        }
    }

    private final OutputBuffer out;
    private final Tally tally;
    private final byte[] text = new byte[Math.max(ScoreText.MAX_LENGTH, StreamIdText.MAX_LENGTH)];
    private long commandCount;
    private long longestArgument;

    public RespOutput(OutputBuffer out, Tally tally) {
        this.out = out;
        this.tally = tally;
    }

    OutputBuffer buffer() {
        return out;
    }

    /** How many commands have been started, and so how many replies a server owes for them. */
    public long commandCount() {
        return commandCount;
    }

    /** The length of the longest argument so far, not counting those of under a thousand bytes. */
    public long longestArgument() {
        return longestArgument;
    }

    /** Starts a command that has this many arguments after its name. */
    public RespOutput command(String name, long argumentCount) throws IOException {
        out.setSize(putLine('*', argumentCount + 1, out.reserve(MAX_LINE), out.size()));
        commandCount++;
        return word(name);
    }

    public RespOutput word(String ascii) throws IOException {
        byte[] array = out.reserve(MAX_LINE + ascii.length() + 2);
        int at = putLine('$', ascii.length(), array, out.size());
        for (int i = 0; i < ascii.length(); i++) {
            array[at++] = (byte) ascii.charAt(i);
        }
        return endLine(array, at);
    }

    public RespOutput bytes(RdbString string) throws IOException {
        if (string.isInteger()) {
            return integer(string.integer());
        }
        if (string.length() <= MAX_SHORT_STRING && string.isInMemory()) {
            return shortBytes(string.array(), string.offset(), (int) string.length());
        }
        string.writeTo(beginBulk(string.length()));
        return endBulk();
    }

    /** Writes the stream's next bytes as one argument. */
    RespOutput bytes(InputStream in, int length) throws IOException {
        beginBulk(length);
        for (int left = length; left > 0; left -= PIECE) {
            int count = Math.min(left, PIECE);
            byte[] array = out.reserve(count);
            out.setSize(out.size() + in.readNBytes(array, out.size(), count));
        }
        return endBulk();
    }

    public RespOutput integer(long value) throws IOException {
        byte[] array = out.reserve(2 * MAX_LINE);
        int start = out.size();
        // The digits come first, to be counted. From ten of them on, their count's line is a byte longer.
        int digitsAt = start + (value >= 1_000_000_000 || value <= -100_000_000 ? 5 : 4);
        int end = Digits.write(value, array, digitsAt);
        int count = end - digitsAt;
        array[start] = '$';
        array[start + 1] = (byte) ('0' + count / 10);
        array[digitsAt - 3] = (byte) ('0' + count % 10);
        Endian.putShortLe(array, digitsAt - 2, LINE_END);
        return endLine(array, end);
    }

    RespOutput unsigned(long value) throws IOException {
        return shortBytes(text, 0, StreamIdText.writeUnsigned(value, text, 0));
    }

    RespOutput score(double score) throws IOException {
        return shortBytes(text, 0, ScoreText.write(score, text, 0));
    }

    RespOutput id(long millis, long sequence) throws IOException {
        return shortBytes(text, 0, StreamIdText.write(millis, sequence, text, 0));
    }

    /** Starts an argument, and returns where to write exactly that many bytes. */
    public OutputStream beginBulk(long length) throws IOException {
        longestArgument = Math.max(longestArgument, length);
        tally.note(Note.HUGE_ARGUMENTS, length > DEFAULT_MAX_BULK ? 1 : 0);
        out.setSize(putLine('$', length, out.reserve(MAX_LINE), out.size()));
        return out;
    }

    public RespOutput endBulk() throws IOException {
        return endLine(out.reserve(2), out.size());
    }

    private RespOutput shortBytes(byte[] bytes, int offset, int length) throws IOException {
        byte[] array = out.reserve(2 * MAX_LINE + length);
        long line = BULK_LINES[length];
        Endian.putLongLe(array, out.size(), line);
        int at = out.size() + Long.BYTES - (Long.numberOfLeadingZeros(line) >> 3);
        Endian.copyLoosely(bytes, offset, array, at, length);
        return endLine(array, at + length);
    }

    private RespOutput endLine(byte[] array, int at) {
        Endian.putShortLe(array, at, LINE_END);
        out.setSize(at + 2);
        return this;
    }

    private static int putLine(char mark, long number, byte[] array, int at) {
        array[at] = (byte) mark;
        int end = Decimal.write(number, array, at + 1);
        Endian.putShortLe(array, end, LINE_END);
        return end + 2;
    }
}
