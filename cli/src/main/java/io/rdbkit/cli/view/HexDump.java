package io.rdbkit.cli.view;

import io.rdbkit.inspector.ExplainedField;
import io.rdbkit.inspector.Explanation;
import io.rdbkit.inspector.Listener;
import java.io.IOException;
import java.util.HexFormat;
import java.util.Map;

/** Prints fields in columns: offset, bytes, name and meaning. Colour adds nothing that the text does not say. */
public final class HexDump implements Listener<ExplainedField> {
    private static final int OFFSET_WIDTH = 10;
    private static final int ROW_BYTES = 8;
    private static final int BYTES_WIDTH = 3 * ROW_BYTES + 1;
    private static final int NAME_WIDTH = 25;
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ");

    private final Explanation explanation;
    private final boolean isColoured;
    private final Console console;
    private long recordOffset = -1;

    public HexDump(Explanation explanation, boolean isColoured, Console console) {
        this.explanation = explanation;
        this.isColoured = isColoured;
        this.console = console;
    }

    public static boolean allowsColour(Map<String, String> environment) {
        return environment.getOrDefault("NO_COLOR", "").isEmpty() && !"dumb".equals(environment.get("TERM"));
    }

    @Override
    public void accept(ExplainedField field) throws IOException {
        if (recordOffset < 0) {
            printHeading();
        } else if (field.recordOffset() != recordOffset) {
            console.println("");
        }
        recordOffset = field.recordOffset();
        byte[] bytes = field.bytes().toByteArray();
        int at = 0;
        do {
            printRow(field, bytes, at);
            at += ROW_BYTES;
        } while (at < bytes.length);
    }

    private void printHeading() throws IOException {
        Explanation.Format format = explanation.format();
        if (format == Explanation.Format.SNAPSHOT && explanation.isFormatGuessed()) {
            console.println("Format: a fragment of a snapshot or a log, by a guess. Name another with --as.");
        } else if (format != Explanation.Format.SNAPSHOT) {
            String name = format == Explanation.Format.DUMP ? "DUMP payload" : Text.label(format);
            console.println(
                    "Format: " + name + (explanation.isFormatGuessed() ? ", by a guess. Name another with --as." : ""));
        }
        console.println(
                paint("1", offsetColumn("offset") + pad("bytes", BYTES_WIDTH) + pad("field", NAME_WIDTH) + "meaning"));
    }

    private void printRow(ExplainedField field, byte[] bytes, int at) throws IOException {
        int end = Math.min(bytes.length, at + ROW_BYTES);
        boolean isCut = end == bytes.length && field.length() > end;
        String hex = HEX.formatHex(bytes, at, end) + (!isCut ? "" : end == 0 ? "..." : " ...");
        String colour = colourOf(field.role());
        StringBuilder row =
                new StringBuilder(paint("2", offsetColumn((field.isExpanded() ? "+" : "") + (field.offset() + at))));
        int marked = field.markedIndex().orElse(-1) - at;
        boolean hasMark = marked >= 0 && marked < ROW_BYTES;
        if (hasMark) {
            row.append(paint(colour, hex.substring(0, 3 * marked)))
                    .append(paint("1;7", hex.substring(3 * marked, 3 * marked + 2)))
                    .append(paint(colour, hex.substring(3 * marked + 2)));
        } else {
            row.append(paint(colour, hex));
        }
        if (at == 0) {
            row.append(" ".repeat(Math.max(1, BYTES_WIDTH - hex.length())))
                    .append(pad("  ".repeat(field.depth()) + field.name(), NAME_WIDTH))
                    .append(paint(colour, field.meaning()));
        }
        console.println(row.toString());
        if (hasMark) {
            long offset = field.offset() + at + marked;
            String indent = offsetColumn(Long.toString(field.offset() + at)).replaceAll("\\d", " ");
            console.println(indent
                    + "   ".repeat(marked)
                    + paint("1", "^^ offset " + offset + " (0x" + Long.toHexString(offset) + ")"));
        }
    }

    private static String colourOf(ExplainedField.Role role) {
        return switch (role) {
            case STRUCTURE -> "36";
            case DATA -> "32";
            case HIDDEN -> "35";
            case SKIPPED -> "2";
            case DAMAGED -> "1;31";
        };
    }

    private String paint(String colour, String text) {
        return isColoured && !text.isEmpty() ? "\033[" + colour + "m" + text + "\033[0m" : text;
    }

    private static String offsetColumn(String offset) {
        return " ".repeat(Math.max(0, OFFSET_WIDTH - offset.length())) + offset + "  ";
    }

    private static String pad(String text, int width) {
        return text + " ".repeat(Math.max(2, width - text.length()));
    }
}
