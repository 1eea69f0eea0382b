package io.rdbkit.inspector.survey.tally;

import static io.rdbkit.converter.report.ReportJson.writeObjects;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.inspector.KeyTotals;
import io.rdbkit.inspector.Keyspace;
import java.io.IOException;

/** Totals of keys as JSON, which {@code info} and {@code memory} share. */
public final class TotalsJson {
    private TotalsJson() {}

    public static void writeTotals(JsonGenerator json, KeyTotals totals) throws IOException {
        json.writeNumberField("keys", totals.keyCount());
        json.writeNumberField("expiring_keys", totals.expiringKeyCount());
        json.writeNumberField("bytes", totals.byteCount());
    }

    public static void writeKeyspace(JsonGenerator out, Keyspace keys) throws IOException {
        writeTotals(out, keys.total());
        writeObjects(out, "databases", keys.byDatabase().entrySet(), (json, database) -> {
            json.writeNumberField("database", database.getKey());
            writeTotals(json, database.getValue());
        });
        writeObjects(out, "types", keys.byType().entrySet(), (json, type) -> {
            json.writeStringField("type", type.getKey().label());
            writeTotals(json, type.getValue());
            writeObjects(json, "encodings", keys.byEncoding(type.getKey()).entrySet(), (inner, encoding) -> {
                inner.writeStringField("encoding", encoding.getKey());
                writeTotals(inner, encoding.getValue());
            });
        });
    }
}
