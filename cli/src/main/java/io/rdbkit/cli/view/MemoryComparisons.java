package io.rdbkit.cli.view;

import static java.util.Objects.requireNonNull;

import io.rdbkit.inspector.Growth;
import io.rdbkit.inspector.MemoryReport;
import io.rdbkit.inspector.ServerEstimate;
import io.rdbkit.inspector.SettingsAdvice;
import io.rdbkit.reader.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The parts of a memory report that compare: servers, settings, and an older snapshot. Each may be empty. */
final class MemoryComparisons {
    /** A prefix is opened up if it has at least this share of all change. */
    private static final double OPENED_SHARE = 0.02;

    private MemoryComparisons() {}

    static String servers(List<ServerEstimate> servers) {
        if (servers.size() == 1) {
            return "";
        }
        Table table = new Table(row("Type", servers, server -> ">" + server.server()));
        for (ValueType type : servers.get(0).keyspace().byType().keySet()) {
            table.add(row(
                    type.label(),
                    servers,
                    server -> Text.size(
                            requireNonNull(server.keyspace().byType().get(type)).byteCount())));
        }
        long first = servers.get(0).usedMemoryBytes();
        table.add(row(
                "all keys",
                servers,
                server -> Text.size(server.keyspace().total().byteCount())));
        table.add(row("used_memory", servers, server -> Text.size(server.usedMemoryBytes())));
        table.add(row(
                "against the first",
                servers,
                server -> server.equals(servers.get(0)) ? "" : percent(first, server.usedMemoryBytes())));
        return "\n" + table.render();
    }

    private static String[] row(String label, List<ServerEstimate> servers, Function<ServerEstimate, String> cell) {
        return Stream.concat(Stream.of(label), servers.stream().map(cell)).toArray(String[]::new);
    }

    static String advice(MemoryReport report) {
        StringBuilder text = new StringBuilder();
        for (SettingsAdvice advice : report.advice()) {
            text.append("With " + settings(advice.settings()) + ", " + Text.count(advice.keyCount(), "more key")
                    + " would be packed, which saves " + Text.size(advice.savedBytes()) + " of "
                    + Text.size(report.usedMemoryBytes()) + ".\n");
        }
        return text.isEmpty() ? "" : "\n" + text + "A packed value is slower to search and to change as it grows.\n";
    }

    /** Such as {@code hash-max-listpack-entries 1024 and hash-max-listpack-value 128}. */
    static String settings(Map<String, ?> settings) {
        return settings.entrySet().stream()
                .map(setting -> setting.getKey() + " " + setting.getValue())
                .collect(Collectors.joining(settings.size() > 2 ? ", " : " and "));
    }

    static String growth(MemoryReport report, int prefixesInGroup) {
        if (report.growth().isEmpty()) {
            return "";
        }
        Growth growth = report.growth().get();
        Growth.Change total = growth.prefixes();
        Table types = changeTable("Type");
        growth.types().forEach(type -> addChange(List.of(type), type.name().toString(), types));
        addChange(List.of(total), "all keys", types);
        Table prefixes = changeTable("Prefix");
        addChildren(total, "", movedBytes(total), prefixesInGroup, prefixes);
        return "\nSince " + growth.since().map(Object::toString).orElse("the older snapshot")
                + ", used_memory went from " + Text.size(growth.usedMemoryBytesBefore()) + " to "
                + Text.size(report.usedMemoryBytes()) + ".\n\n" + types.render()
                + (hasChanged(total) ? "\n" + prefixes.render() : "");
    }

    private static Table changeTable(String heading) {
        return new Table(">Change", ">", ">Before", ">Now", ">Keys", heading);
    }

    /** The gains and the losses under a prefix together, so that they do not hide each other. */
    private static long movedBytes(Growth.Change prefix) {
        return prefix.children().isEmpty()
                ? Math.abs(prefix.grownBytes())
                : prefix.children().stream()
                        .mapToLong(MemoryComparisons::movedBytes)
                        .sum();
    }

    private static boolean hasChanged(Growth.Change prefix) {
        return prefix.keyCount() != prefix.keyCountBefore() || movedBytes(prefix) > 0;
    }

    private static void addChildren(Growth.Change parent, String indent, long allMoved, int limit, Table table) {
        List<Growth.Change> rest = new ArrayList<>();
        int shown = 0;
        for (Growth.Change child : parent.children()) {
            if (hasChanged(child) && shown++ < limit) {
                addChange(List.of(child), indent + child.name().abbreviate(MemoryText.SHOWN_BYTES), table);
                if ((double) movedBytes(child) >= OPENED_SHARE * (double) allMoved) {
                    addChildren(child, indent + "  ", allMoved, limit, table);
                }
            } else if (hasChanged(child)) {
                rest.add(child);
            }
        }
        if (!rest.isEmpty()) {
            addChange(rest, indent + "(" + rest.size() + " more)", table);
        }
    }

    private static void addChange(List<Growth.Change> groups, String label, Table table) {
        long before = groups.stream().mapToLong(Growth.Change::byteCountBefore).sum();
        long now = groups.stream().mapToLong(Growth.Change::byteCount).sum();
        long keys = groups.stream()
                .mapToLong(group -> group.keyCount() - group.keyCountBefore())
                .sum();
        table.add(
                sign(now - before) + Text.size(Math.abs(now - before)),
                percent(before, now),
                Text.size(before),
                Text.size(now),
                sign(keys) + Text.count(Math.abs(keys)),
                label);
    }

    private static String percent(long before, long now) {
        return before == 0 && now > 0
                ? "new"
                : sign(now - before) + KeyspaceTables.share(Math.abs(now - before), before);
    }

    private static String sign(long change) {
        return change > 0 ? "+" : change < 0 ? "-" : "";
    }
}
