package io.rdbkit.cli.view;

import io.rdbkit.inspector.KeyTotals;
import io.rdbkit.inspector.Keyspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Totals by database, and by type and encoding, as {@code info} and {@code memory} show them. */
final class KeyspaceTables {
    private KeyspaceTables() {}

    static String render(Keyspace keys, String sizeHeading) {
        KeyTotals all = keys.total();
        if (all.keyCount() == 0) {
            return "";
        }
        Table databases = new Table(">Database", ">Keys", ">Expiring", ">" + sizeHeading, ">Share");
        keys.byDatabase().forEach((database, totals) -> databases.add(row(totals, all, database.toString())));
        Table types = new Table("Type", "Encoding", ">Keys", ">Expiring", ">" + sizeHeading, ">Share");
        keys.byType().forEach((type, totals) -> {
            Map<String, KeyTotals> encodings = keys.byEncoding(type);
            String label = encodings.size() > 1 ? "" : type.label();
            if (label.isEmpty()) {
                types.add(row(totals, all, type.label(), "all"));
            }
            encodings.forEach((encoding, part) -> types.add(row(part, all, label, encoding)));
        });
        return "\n" + databases.render() + "\n" + types.render();
    }

    private static String[] row(KeyTotals totals, KeyTotals all, String... names) {
        List<String> cells = new ArrayList<>(List.of(names));
        cells.add(Text.count(totals.keyCount()));
        cells.add(Text.count(totals.expiringKeyCount()));
        cells.add(Text.size(totals.byteCount()));
        cells.add(share(totals.byteCount(), all.byteCount()));
        return cells.toArray(new String[0]);
    }

    /** Such as {@code 12.5%}. */
    static String share(long part, long whole) {
        long thousandths = Math.round(1000.0 * (double) part / (double) Math.max(1, whole));
        return thousandths / 10 + "." + thousandths % 10 + "%";
    }
}
