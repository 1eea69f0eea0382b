package io.rdbkit.cli.view;

import io.rdbkit.inspector.KeyEstimate;
import io.rdbkit.inspector.KeyTotals;
import io.rdbkit.inspector.MemoryReport;
import io.rdbkit.inspector.Prefix;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A memory report for people. */
public final class MemoryText {
    static final int SHOWN_BYTES = 80;
    /** A prefix is opened up if it holds at least this share of all bytes. */
    private static final double OPENED_SHARE = 0.02;

    private MemoryText() {}

    /** Such as {@code 20 keys take about 34.5 kB in redis-7.0 with jemalloc}. */
    public static String headline(MemoryReport report) {
        KeyTotals all = report.keyspace().total();
        return Text.count(all.keyCount(), "key") + (all.keyCount() == 1 ? " takes" : " take") + " about "
                + Text.size(all.byteCount()) + " in " + report.server() + " with "
                + report.allocator().label();
    }

    public static String render(MemoryReport report, int inputCount, int prefixesInGroup) {
        Map<String, String> settings = report.settings().values();
        String text = headline(report) + ".\n"
                + (inputCount > 1 ? "The " + inputCount + " servers' used_memory together" : "Its used_memory")
                + " would be about " + Text.size(report.usedMemoryBytes())
                + (settings.isEmpty() ? "" : ", with " + MemoryComparisons.settings(settings)) + ".\n"
                + MemoryComparisons.servers(report.servers())
                + MemoryComparisons.advice(report)
                + MemoryComparisons.growth(report, prefixesInGroup);
        if (report.keyspace().total().keyCount() > 0) {
            text += details(report, inputCount > 1, prefixesInGroup);
        }
        String remarks = ConversionSummary.lossesAndRemarks(List.of(), report.remarks());
        return remarks.isEmpty() ? text : text + "\n" + remarks;
    }

    private static String details(MemoryReport report, boolean namesInputs, int prefixesInGroup) {
        long all = report.keyspace().total().byteCount();
        Table prefixes = new Table(">Memory", ">Share", ">Keys", "Prefix");
        addChildren(report.prefixes(), "", all, prefixesInGroup, prefixes);
        return KeyspaceTables.render(report.keyspace(), "Memory")
                + periods("Expiry, from " + report.referenceTime(), report.byExpiry(), all)
                + periods("Last used", report.byIdleTime(), all)
                + "\n" + prefixes.render()
                + (report.arePrefixesExact()
                        ? ""
                        : "  There were too many names to hold: some keys of a named prefix may count under *.\n")
                + keys(
                        "Largest keys",
                        report.largestKeys(),
                        namesInputs,
                        "Elements",
                        key -> Text.count(key.elementCount()))
                + keys(
                        "Hottest keys",
                        report.hottestKeys(),
                        namesInputs,
                        "Frequency",
                        key -> Text.count(key.frequency()))
                + keys("Coldest keys", report.coldestKeys(), namesInputs, "Idle", key -> duration(key.idleSeconds()));
    }

    private static String periods(String heading, Map<String, KeyTotals> periods, long all) {
        Table table = new Table(heading, ">Keys", ">Memory", ">Share");
        periods.forEach((period, keys) -> {
            String label = switch (period) {
                case "expired", "later", "never" -> period;
                case "longer" -> "longer ago";
                case "hour" -> "within an hour";
                default -> "within a " + period;
            };
            if (keys.keyCount() > 0) {
                table.add(
                        label,
                        Text.count(keys.keyCount()),
                        Text.size(keys.byteCount()),
                        KeyspaceTables.share(keys.byteCount(), all));
            }
        });
        return periods.isEmpty() ? "" : "\n" + table.render();
    }

    private static String duration(long seconds) {
        long minutes = seconds / 60;
        long hours = minutes / 60;
        return hours >= 48
                ? Text.count(hours / 24) + " d"
                : hours >= 2 ? hours + " h" : minutes >= 2 ? minutes + " min" : seconds + " s";
    }

    private static void addChildren(Prefix parent, String indent, long all, int limit, Table table) {
        long bytesLeft = parent.byteCount();
        long keysLeft = parent.keyCount();
        List<Prefix> children = parent.children();
        for (Prefix child : children.subList(0, Math.min(limit, children.size()))) {
            addPrefix(
                    child.byteCount(),
                    child.keyCount(),
                    indent + child.pattern().abbreviate(SHOWN_BYTES),
                    all,
                    table);
            if ((double) child.byteCount() >= OPENED_SHARE * (double) all) {
                addChildren(child, indent + "  ", all, limit, table);
            }
            bytesLeft -= child.byteCount();
            keysLeft -= child.keyCount();
        }
        if (children.size() > limit) {
            addPrefix(bytesLeft, keysLeft, indent + "(" + (children.size() - limit) + " more)", all, table);
        }
    }

    private static void addPrefix(long byteCount, long keyCount, String label, long all, Table table) {
        table.add(Text.size(byteCount), KeyspaceTables.share(byteCount, all), Text.count(keyCount), label);
    }

    private static String keys(
            String heading,
            List<KeyEstimate> keys,
            boolean namesInputs,
            String figureHeading,
            Function<KeyEstimate, String> figure) {
        Table table = new Table(
                ">Memory",
                ">" + figureHeading,
                "Type",
                "Encoding",
                namesInputs ? "Input, database" : ">Database",
                heading);
        for (KeyEstimate key : keys) {
            table.add(
                    Text.size(key.byteCount()),
                    figure.apply(key),
                    key.type().label(),
                    key.encoding(),
                    (namesInputs ? Text.inert(key.input()) + ", " : "") + key.database(),
                    key.abbreviateKey(SHOWN_BYTES));
        }
        return keys.isEmpty() ? "" : "\n" + table.render();
    }
}
