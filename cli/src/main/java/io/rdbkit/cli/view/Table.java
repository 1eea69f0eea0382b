package io.rdbkit.cli.view;

import java.util.ArrayList;
import java.util.List;

/** Text in aligned columns. A column whose heading starts with {@code >} is aligned to the right. */
public final class Table {
    private final List<String[]> rows = new ArrayList<>();
    private final boolean[] alignsRight;

    /** Makes a table. If every heading is empty, there is no row of headings. */
    public Table(String... headings) {
        alignsRight = new boolean[headings.length];
        String[] shown = new String[headings.length];
        for (int i = 0; i < headings.length; i++) {
            alignsRight[i] = headings[i].startsWith(">");
            shown[i] = alignsRight[i] ? headings[i].substring(1) : headings[i];
        }
        if (!String.join("", shown).isEmpty()) {
            rows.add(shown);
        }
    }

    public void add(String... cells) {
        rows.add(cells.clone());
    }

    /** The rows, each indented by two spaces and ended by a line break. */
    public String render() {
        int[] widths = new int[alignsRight.length];
        for (String[] row : rows) {
            for (int i = 0; i < row.length; i++) {
                widths[i] = Math.max(widths[i], width(row[i]));
            }
        }
        StringBuilder text = new StringBuilder();
        for (String[] row : rows) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < row.length; i++) {
                String padding = " ".repeat(widths[i] - width(row[i]));
                line.append("  ").append(alignsRight[i] ? padding + row[i] : row[i] + padding);
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }

    private static int width(String cell) {
        return cell.codePointCount(0, cell.length());
    }
}
