package io.rdbkit.converter.flags;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.buffer.OutputBuffer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.apache.commons.io.input.BOMInputStream;

/**
 * Reads a list of key names, one a line, as {@code export --format keys} writes them. People also save such lists with
 * spaces round the names, in quotes, or numbered by redis-cli. A key may really be so named, so a line that has any of
 * that is given both as it stands and tidied, and {@link #needsTidying()} says in the end which of those count.
 */
final class NameLines {
    /** No list has so long a line, and a file that is no list may have no line break at all. */
    private static final int MAX_LINE_BYTES = 8 << 20;

    private static final Pattern NUMBERED = Pattern.compile("^\\d+\\) +(?=\")");

    /** Hears of each reading of each line. The bytes are borrowed. */
    interface Listener {
        void add(byte[] name, int length, long line, boolean isTidied) throws IOException;
    }

    private final String sourceName;
    private final Listener listener;
    private final OutputBuffer text = new OutputBuffer(OutputStream.nullOutputStream(), Integer.MAX_VALUE);
    private long line;
    private long plainCount;
    private long blankLine;
    private boolean isEdited;

    NameLines(String sourceName, Listener listener) {
        this.sourceName = sourceName;
        this.listener = listener;
    }

    void read(InputStream stored) throws IOException {
        BOMInputStream marked = ByteOrderMarks.detect(stored);
        isEdited = marked.hasBOM();
        InputStream in = ByteOrderMarks.toUtf8(marked);
        byte[] piece = new byte[64 * 1024];
        byte before = '\n';
        for (int count; (count = in.read(piece)) >= 0; ) {
            int start = 0;
            for (int at = 0; at < count; before = piece[at++]) {
                if (piece[at] == '\n' || piece[at] == '\r') {
                    text.write(piece, start, at - start);
                    start = at + 1;
                    isEdited |= piece[at] == '\r';
                    if (piece[at] == '\r' || before != '\r') {
                        endLine();
                    }
                } else if (piece[at] == 0) {
                    throw notAList("a zero byte");
                }
            }
            text.write(piece, start, count - start);
            if (text.size() > MAX_LINE_BYTES) {
                throw notAList("over " + (MAX_LINE_BYTES >> 20) + " MiB");
            }
        }
        if (text.size() > 0) {
            isEdited = true;
            endLine();
        }
        // A blank line is the empty name in an export, but in any other list it is no name at all.
        if (blankLine > 0 && !isEdited) {
            listener.add(piece, 0, blankLine, false);
        }
    }

    private UsageException notAList(String found) {
        return new UsageException(sourceName + " is no list of keys: line " + (line + 1) + " has " + found
                + ". Save it as UTF-8 text with a name on each line, and \\xHH for a byte that is not text.");
    }

    /** Whether the list is not as an export would be: an editor has been at it, or every line is untidy. */
    boolean needsTidying() {
        return isEdited || plainCount == 0;
    }

    long lineCount() {
        return line;
    }

    private void endLine() throws IOException {
        line++;
        byte[] bytes = text.array();
        int length = text.size();
        text.setSize(0);
        if (length == 0) {
            blankLine = line;
            return;
        }
        boolean hasEscapes = false;
        for (int at = 0; at < length; at++) {
            hasEscapes |= bytes[at] == '\\';
        }
        if (hasEscapes) {
            add(Escapes.remove(Arrays.copyOf(bytes, length), false), false);
        } else {
            listener.add(bytes, length, line, false);
        }
        if (!(mayBeUntidy(bytes[0], bytes[length - 1]) && addTidied(bytes, length))) {
            plainCount++;
        }
    }

    private static boolean mayBeUntidy(byte first, byte last) {
        return first == ' ' || first == '\t' || last == ' ' || last == '\t' || last == '"' || last == '\'';
    }

    private boolean addTidied(byte[] bytes, int length) throws IOException {
        String name = NUMBERED.matcher(new String(bytes, 0, length, ISO_8859_1).trim())
                .replaceFirst("");
        if (name.isEmpty()) {
            return true;
        }
        if (name.length() > 1
                && (name.charAt(0) == '"' || name.charAt(0) == '\'')
                && name.endsWith(name.substring(0, 1))) {
            name = unquote(name.substring(1, name.length() - 1));
        }
        if (name.length() == length) {
            return false;
        }
        add(Escapes.remove(name.getBytes(ISO_8859_1), false), true);
        return true;
    }

    /** Undoes a spreadsheet's doubled quotes, and those of redis-cli's escapes that an export does not have. */
    private static String unquote(String quoted) {
        StringBuilder name = new StringBuilder();
        for (int at = 0; at < quoted.length(); at++) {
            int escape = quoted.charAt(at) == '\\' && at + 1 < quoted.length()
                    ? "\\\"nrtab".indexOf(quoted.charAt(at + 1))
                    : -1;
            name.append(escape < 0 ? quoted.charAt(at) : "\\\"\n\r\t\007\b".charAt(escape));
            name.append(escape == 0 ? "\\" : "");
            at += escape >= 0 || quoted.startsWith("\"\"", at) ? 1 : 0;
        }
        return name.toString();
    }

    private void add(Bytes name, boolean isTidied) throws IOException {
        listener.add(name.toByteArray(), name.length(), line, isTidied);
    }
}
