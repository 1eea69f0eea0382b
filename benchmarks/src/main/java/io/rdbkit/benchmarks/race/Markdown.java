package io.rdbkit.benchmarks.race;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A table whose columns are added one at a time, each a value for every named row. */
final class Markdown {
    private final List<String> headings = new ArrayList<>();
    private final Map<String, List<String>> rows = new LinkedHashMap<>();

    Markdown(String corner) {
        headings.add(corner);
    }

    static String megabytes(long byteCount) {
        return Math.round(byteCount / 1e6) + " MB";
    }

    void beginColumn(String heading) {
        headings.add(heading);
    }

    void put(String row, String value) {
        rows.computeIfAbsent(row, unused -> new ArrayList<>(List.of(row))).add(value);
        System.err.println(headings.get(headings.size() - 1) + ", " + row + ": " + value);
    }

    void print() {
        System.out.println(
                "\n| " + String.join(" | ", headings) + " |\n|---" + "|--:".repeat(headings.size() - 1) + "|");
        rows.values().forEach(row -> System.out.println("| " + String.join(" | ", row) + " |"));
    }
}
