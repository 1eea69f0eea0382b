package io.rdbkit.reader.commands;

import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbException.Kind;
import java.io.IOException;
import java.io.OutputStream;

/**
 * The grammar of a log. Every line ends in CR LF, and numbers are plain decimals.
 *
 * <pre>
 * #TS:1700000000     an annotation, here a timestamp
 * *2                 a command of two arguments
 * $3                 the first has three bytes
 * DEL
 * $1
 * k
 * </pre>
 *
 * <p>It is stricter than a server, which skips the two bytes after an argument unseen and stops reading a number at
 * the first byte that is no digit. No server writes such a log, so those bytes are damage, and may be the only sign of
 * a hole in a value.
 */
final class CommandParser {
    /** Which arguments stay in memory. */
    enum Holding {
        /** The name and one argument, which is all that counting takes. */
        NAME,
        SMALL_ARGUMENTS,
        EVERYTHING
    }

    private static final int CUT = -1;

    /** A server reads a line in pieces of this size, and takes a second piece for a new line. */
    private static final int MAX_ANNOTATION_BYTES = 1023;

    private static final int MAX_ARGUMENT_COUNT = 1 << 27;
    private static final int MAX_ARGUMENT_BYTES = Integer.MAX_VALUE - 1024;

    /** What a server accepts unless {@code proto-max-bulk-len} is raised. */
    private static final int USUAL_MAX_ARGUMENT_BYTES = 512 << 20;

    /** An argument that would take its command past this size goes to a temporary file, unless it is short. */
    private static final int HELD_BYTES = 1 << 20;

    private static final int SHORT_ARGUMENT_BYTES = 4096;
    private static final int SHOWN_BYTES = 16;

    private final CommandWindow window;
    private final Command command;
    private final CommandNames names = new CommandNames();
    private final OutputStream nowhere = OutputStream.nullOutputStream();
    OutputStream annotationCopy = nowhere;
    long annotationCount;
    Holding holding = Holding.SMALL_ARGUMENTS;

    CommandParser(CommandWindow window, Command command) {
        this.window = window;
        this.command = command;
    }

    /** Reads the annotation at the window's position, and returns false if its file ends first. */
    boolean readAnnotation() throws IOException {
        for (int length = 1; window.has(length + 1L); length++) {
            byte next = window.array[window.position + length];
            if (next == '\n') {
                readTimestamp(
                        window.position, window.array[window.position + length - 1] == '\r' ? length - 1 : length);
                annotationCount++;
                annotationCopy.write(window.array, window.position, length + 1);
                window.position += length + 1;
                return true;
            }
            if (next == 0 || length + 1 == MAX_ANNOTATION_BYTES) {
                window.position += length;
                throw damage("the end of an annotation's line");
            }
        }
        return false;
    }

    private void readTimestamp(int at, int length) {
        byte[] array = window.array;
        int digits = length - "#TS:".length();
        // Twelve digits are far beyond any real date, and keep a time in milliseconds from overflowing.
        if (digits > 0
                && digits <= 12
                && array[at + 1] == 'T'
                && array[at + 2] == 'S'
                && array[at + 3] == ':'
                && array[at + 4] != '-'
                && Decimal.isCanonical(array, at + 4, digits)) {
            command.timeSeconds = Decimal.parse(array, at + 4, digits);
        }
    }

    /** Reads the command at the window's mark, and returns false if its file ends first. */
    boolean readCommand() throws IOException {
        command.clear();
        int count = readNumber('*', 1, MAX_ARGUMENT_COUNT);
        for (int index = 0; index < count; index++) {
            int length = readNumber('$', 0, MAX_ARGUMENT_BYTES);
            if (length == CUT || !readArgument(index, length) || !readLineEnd()) {
                return false;
            }
        }
        command.array = window.array;
        command.base = window.mark;
        return count != CUT;
    }

    private boolean readArgument(int index, int length) throws IOException {
        long offset = window.offset();
        if (index == 0) {
            if (!window.has(Math.min(length, CommandNames.MAX_BYTES))) {
                return endsInside(length, offset);
            }
            command.name = names.of(window.array, window.position, length);
        }
        if (holding == Holding.NAME && (index > 1 || length > SHORT_ARGUMENT_BYTES)) {
            command.count = 0;
            window.mark = window.position;
            return window.divert(length, nowhere) || endsInside(length, offset);
        }
        if (holding == Holding.SMALL_ARGUMENTS
                && length > SHORT_ARGUMENT_BYTES
                && length > HELD_BYTES - (window.position - window.mark)) {
            command.addSpilled(length);
            return window.divert(length, command.spill) || endsInside(length, offset);
        }
        if (window.limit - window.position < length && !window.has(length)) {
            return endsInside(length, offset);
        }
        command.add(window.position - window.mark, length);
        window.position += length;
        return true;
    }

    /** A crash cuts an argument short, but one that no server would have accepted is a damaged length. */
    private boolean endsInside(int length, long offset) throws RdbException {
        if (length > USUAL_MAX_ARGUMENT_BYTES) {
            throw fault(Kind.DAMAGED, offset, "an argument of " + length + " bytes", "the end of the file");
        }
        return false;
    }

    /** Reads a line of a marker and a number, or returns {@link #CUT}. */
    private int readNumber(char marker, int least, int most) throws IOException {
        // Most lines have one or two digits, and this path is most of the cost of reading a log.
        byte[] array = window.array;
        int at = window.position;
        if (window.limit - at >= 5 && array[at] == marker) {
            int first = array[at + 1] - '0';
            int second = array[at + 2] - '0';
            if (first >= 1 && first <= 9) {
                if (array[at + 2] == '\r' && array[at + 3] == '\n') {
                    window.position = at + 4;
                    return first;
                }
                if (second >= 0 && second <= 9 && array[at + 3] == '\r' && array[at + 4] == '\n') {
                    window.position = at + 5;
                    return 10 * first + second;
                }
            }
        }
        return readAnyNumber(marker, least, most);
    }

    private int readAnyNumber(char marker, int least, int most) throws IOException {
        if (!window.has(1)) {
            return CUT;
        }
        if (window.array[window.position] != marker) {
            throw damage(marker == '*' ? "a command, which starts with *" : "an argument, which starts with $");
        }
        long offset = window.offset();
        window.position++;
        long value = 0;
        for (int digits = 0; window.has(1); digits++, window.position++) {
            int digit = window.array[window.position] - '0';
            boolean isDigit = digit >= 0 && digit <= 9;
            if (digits > 0 && (!isDigit || value == 0)) {
                return readLineEnd() ? (int) value : CUT;
            }
            if (!isDigit || (digits == 0 && digit < least)) {
                throw damage(marker == '*' ? "a count of arguments" : "an argument's length");
            }
            value = 10 * value + digit;
            if (value > most) {
                throw fault(
                        Kind.LIMIT,
                        offset,
                        marker == '*' ? "at most " + most + " arguments" : "an argument of under 2 GiB",
                        "a claim of more");
            }
        }
        return CUT;
    }

    private boolean readLineEnd() throws IOException {
        boolean isWhole = window.limit - window.position >= 2 || window.has(2);
        byte[] array = window.array;
        int at = window.position;
        if (isWhole && array[at] == '\r' && array[at + 1] == '\n') {
            window.position = at + 2;
            return true;
        }
        if (at == window.limit || (!isWhole && array[at] == '\r')) {
            return false;
        }
        throw damage("CR LF at the end of a line");
    }

    private RdbException damage(String expected) throws IOException {
        int shown = window.has(SHOWN_BYTES) ? SHOWN_BYTES : window.limit - window.position;
        byte[] array = window.array;
        int at = window.position;
        String found = "\"" + Bytes.of(array, at, shown) + "\"";
        if (shown > 1 && array[at + 1] == 0 && (array[at] == 0 || array[at] == '\r')) {
            found = "zeros";
        } else if (array[at] == '\n' && expected.startsWith("CR LF")) {
            found = "LF alone, as an editor or a transfer in text mode leaves it";
        }
        return fault(Kind.DAMAGED, window.offset(), expected, found);
    }

    RdbException fault(Kind kind, long offset, String expected, String found) {
        return new RdbException(kind, offset, expected, found)
                .inSource(window.sourceName())
                .advise(CommandReader.ADVICE);
    }
}
