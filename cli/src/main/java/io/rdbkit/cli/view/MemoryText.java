package io.rdbkit.cli.view;

import io.rdbkit.inspector.KeyEstimate;
import io.rdbkit.inspector.KeyTotals;
import io.rdbkit.inspector.MemoryReport;
import io.rdbkit.inspector.Prefix;
import java.util.List;

/** A memory report for people. */
public final class MemoryText {
    private static final int SHOWN_BYTES = 80;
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

    public static String render(MemoryReport report, int prefixesInGroup) {
        String text = headline(report) + ".\n";
        if (report.keyspace().total().keyCount() > 0) {
            Table prefixes = new Table(">Memory", ">Share", ">Keys", "Prefix");
            addChildren(report.prefixes(), "", report.prefixes().byteCount(), prefixesInGroup, prefixes);
            text += KeyspaceTables.render(report.keyspace(), "Memory") + "\n" + expiries(report) + "\n"
                    + prefixes.render()
                    + (report.arePrefixesExact()
                            ? ""
                            : "  There were too many names to hold: some keys of a named prefix may count under *.\n")
                    + keys("Largest keys", report.largestKeys(), false)
                    + keys("Hottest keys", report.hottestKeys(), true);
        }
        String remarks = ConversionSummary.lossesAndRemarks(List.of(), report.remarks());
        return remarks.isEmpty() ? text : text + "\n" + remarks;
    }

    private static String expiries(MemoryReport report) {
        long all = report.keyspace().total().byteCount();
        Table table = new Table("Expiry, from " + report.referenceTime(), ">Keys", ">Memory", ">Share");
        report.byExpiry().forEach((period, keys) -> {
            String label = switch (period) {
                case "expired", "later", "never" -> period;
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
        return table.render();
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

    private static String keys(String heading, List<KeyEstimate> keys, boolean showsFrequency) {
        Table table = new Table(
                ">Memory", showsFrequency ? ">Frequency" : ">Elements", "Type", "Encoding", ">Database", heading);
        for (KeyEstimate key : keys) {
            table.add(
                    Text.size(key.byteCount()),
                    Text.count(showsFrequency ? key.frequency() : key.elementCount()),
                    key.type().label(),
                    key.encoding(),
                    Integer.toString(key.database()),
                    key.key().abbreviate(SHOWN_BYTES));
        }
        return keys.isEmpty() ? "" : "\n" + table.render();
    }
}
