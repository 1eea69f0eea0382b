package io.rdbkit.reader.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.encodings.internal.Decimal;
import java.util.Locale;
import java.util.Set;

/** Counts the writes in an append-only file's commands, which arrive in pieces of any size. */
final class CommandCounter {
    private static final Set<String> BOOKKEEPING = Set.of("SELECT", "MULTI", "EXEC");
    private static final int MAX_LINE = 18;

    private final StringBuilder line = new StringBuilder();
    private final StringBuilder name = new StringBuilder();
    private long argumentsLeft;
    private boolean inName;

    /** What is left of the current argument, with its line ending. */
    private long bytesLeft;

    private long count;
    private boolean broken;

    void accept(byte[] bytes, int at, int end) {
        while (at < end && !broken) {
            if (bytesLeft > 0) {
                int piece = (int) Math.min(bytesLeft, end - at);
                if (inName && name.length() < MAX_LINE) {
                    name.append(new String(bytes, at, Math.min(piece, MAX_LINE), ISO_8859_1));
                }
                at += piece;
                bytesLeft -= piece;
                if (bytesLeft == 0) {
                    endArgument();
                }
            } else if (bytes[at++] == '\n') {
                endLine();
            } else if (line.length() <= MAX_LINE) {
                line.append((char) bytes[at - 1]);
            }
        }
    }

    private void endLine() {
        char marker = line.length() == 0 ? 0 : line.charAt(0);
        long number = lineNumber();
        line.setLength(0);
        if (argumentsLeft > 0) {
            broken = marker != '$' || number < 0;
            bytesLeft = number + 2;
        } else if (marker != '#') { // An annotation, such as a time stamp.
            broken = marker != '*' || number < 1;
            argumentsLeft = number;
            inName = true;
            name.setLength(0);
        }
    }

    private long lineNumber() {
        byte[] text = line.toString().getBytes(ISO_8859_1);
        int digits = text.length - 2;
        return digits > 0 && text[text.length - 1] == '\r' && Decimal.isCanonical(text, 1, digits)
                ? Decimal.parse(text, 1, digits)
                : -1;
    }

    private void endArgument() {
        inName = false;
        if (--argumentsLeft == 0 && !BOOKKEEPING.contains(name.toString().trim().toUpperCase(Locale.ROOT))) {
            count++;
        }
    }

    long count() {
        return count;
    }

    boolean isBetweenCommands() {
        return !broken && argumentsLeft == 0 && line.length() == 0;
    }
}
