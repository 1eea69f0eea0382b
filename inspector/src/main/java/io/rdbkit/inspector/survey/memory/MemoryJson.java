package io.rdbkit.inspector.survey.memory;

import static io.rdbkit.inspector.survey.tally.TotalsJson.writeObjects;
import static io.rdbkit.inspector.survey.tally.TotalsJson.writeTotals;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.inspector.KeyEstimate;
import io.rdbkit.inspector.MemoryReport;
import io.rdbkit.inspector.Prefix;
import io.rdbkit.inspector.survey.tally.TotalsJson;
import io.rdbkit.reader.KeyHeader;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;

/** A memory report as JSON. The names are a promise: see docs/memory.md. */
public final class MemoryJson {
    private MemoryJson() {}

    public static String of(MemoryReport memory) {
        return TotalsJson.toJson(memory, (json, report) -> {
            json.writeStringField("server", report.server().name());
            json.writeStringField("allocator", report.allocator().label());
            TotalsJson.writeKeyspace(json, report.keyspace());
            json.writeStringField("reference_time", report.referenceTime().toString());
            writeObjects(json, "expiries", report.byExpiry().entrySet(), (inner, period) -> {
                inner.writeStringField("period", period.getKey());
                writeTotals(inner, period.getValue());
            });
            writeObjects(json, "sizes", report.bySize().entrySet(), (inner, size) -> {
                inner.writeNumberField("up_to_bytes", size.getKey());
                writeTotals(inner, size.getValue());
            });
            writeObjects(json, "largest_keys", report.largestKeys(), MemoryJson::writeKey);
            writeObjects(json, "hottest_keys", report.hottestKeys(), MemoryJson::writeKey);
            json.writeBooleanField("prefixes_exact", report.arePrefixesExact());
            writeObjects(json, "prefixes", report.prefixes().children(), MemoryJson::writePrefix);
            TotalsJson.writeRemarks(json, report.remarks());
        });
    }

    private static void writeKey(JsonGenerator json, KeyEstimate key) throws IOException {
        json.writeNumberField("database", key.database());
        json.writeStringField("key", key.key().toString());
        json.writeStringField("type", key.type().label());
        json.writeStringField("encoding", key.encoding());
        json.writeNumberField("bytes", key.byteCount());
        json.writeNumberField("elements", key.elementCount());
        json.writeNumberField("largest_element_bytes", key.largestElementLength());
        TotalsJson.writeText(
                json,
                "expires_at",
                Optional.of(key.expiresAtMillis())
                        .filter(at -> at != KeyHeader.NO_EXPIRY)
                        .map(Instant::ofEpochMilli));
        TotalsJson.writeNumber(
                json, "frequency", key.frequency() < 0 ? OptionalLong.empty() : OptionalLong.of(key.frequency()));
    }

    private static void writePrefix(JsonGenerator json, Prefix prefix) throws IOException {
        json.writeStringField("pattern", prefix.pattern().toString());
        json.writeNumberField("keys", prefix.keyCount());
        json.writeNumberField("bytes", prefix.byteCount());
        writeObjects(json, "children", prefix.children(), MemoryJson::writePrefix);
    }
}
