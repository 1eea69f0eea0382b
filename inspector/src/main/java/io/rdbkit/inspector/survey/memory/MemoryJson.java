package io.rdbkit.inspector.survey.memory;

import static io.rdbkit.converter.report.ReportJson.writeObjects;
import static io.rdbkit.inspector.survey.tally.TotalsJson.writeTotals;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.converter.report.ReportJson;
import io.rdbkit.inspector.Growth;
import io.rdbkit.inspector.KeyEstimate;
import io.rdbkit.inspector.KeyTotals;
import io.rdbkit.inspector.MemoryReport;
import io.rdbkit.inspector.Prefix;
import io.rdbkit.inspector.ServerEstimate;
import io.rdbkit.inspector.SettingsAdvice;
import io.rdbkit.inspector.survey.tally.TotalsJson;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyHeader;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** A memory report as JSON. The names are a promise: see docs/reference/memory.md. */
public final class MemoryJson {
    private MemoryJson() {}

    public static String of(MemoryReport memory) {
        return ReportJson.toJson(memory, (json, report) -> {
            json.writeStringField("server", report.server().name());
            json.writeStringField("allocator", report.allocator().label());
            writeSettings(json, report.settings().values());
            json.writeNumberField("used_memory", report.usedMemoryBytes());
            TotalsJson.writeKeyspace(json, report.keyspace());
            writeObjects(json, "servers", report.servers(), MemoryJson::writeServer);
            writeObjects(json, "advice", report.advice(), MemoryJson::writeAdvice);
            json.writeStringField("reference_time", report.referenceTime().toString());
            writeObjects(json, "expiries", report.byExpiry().entrySet(), MemoryJson::writePeriod);
            writeObjects(json, "idle_times", report.byIdleTime().entrySet(), MemoryJson::writePeriod);
            writeObjects(json, "sizes", report.bySize().entrySet(), (inner, size) -> {
                inner.writeNumberField("up_to_bytes", size.getKey());
                writeTotals(inner, size.getValue());
            });
            writeObjects(json, "largest_keys", report.largestKeys(), MemoryJson::writeKey);
            writeObjects(json, "hottest_keys", report.hottestKeys(), MemoryJson::writeKey);
            writeObjects(json, "coldest_keys", report.coldestKeys(), MemoryJson::writeKey);
            json.writeBooleanField("prefixes_exact", report.arePrefixesExact());
            writeObjects(json, "prefixes", report.prefixes().children(), MemoryJson::writePrefix);
            writeGrowth(json, report.growth());
            writeObjects(json, "exceeded_limits", report.exceededLimits(), ReportJson::writeRemark);
            ReportJson.writeRemarks(json, report.remarks());
        });
    }

    private static void writeSettings(JsonGenerator json, Map<String, ?> settings) throws IOException {
        writeObjects(json, "settings", settings.entrySet(), (inner, setting) -> {
            inner.writeStringField("name", setting.getKey());
            inner.writeStringField("value", String.valueOf(setting.getValue()));
        });
    }

    private static void writeServer(JsonGenerator json, ServerEstimate server) throws IOException {
        json.writeStringField("server", server.server().name());
        json.writeNumberField("used_memory", server.usedMemoryBytes());
        TotalsJson.writeKeyspace(json, server.keyspace());
    }

    private static void writeAdvice(JsonGenerator json, SettingsAdvice advice) throws IOException {
        writeSettings(json, advice.settings());
        json.writeNumberField("keys", advice.keyCount());
        json.writeNumberField("saved_bytes", advice.savedBytes());
    }

    private static void writePeriod(JsonGenerator json, Map.Entry<String, KeyTotals> period) throws IOException {
        json.writeStringField("period", period.getKey());
        writeTotals(json, period.getValue());
    }

    private static void writeGrowth(JsonGenerator json, Optional<Growth> measured) throws IOException {
        if (measured.isEmpty()) {
            json.writeNullField("growth");
            return;
        }
        Growth growth = measured.get();
        json.writeObjectFieldStart("growth");
        ReportJson.writeText(json, "since", growth.since());
        json.writeNumberField("used_memory_before", growth.usedMemoryBytesBefore());
        writeChange(json, growth.prefixes());
        writeObjects(json, "types", growth.types(), (inner, type) -> {
            inner.writeStringField("type", type.name().toString());
            writeChange(inner, type);
        });
        writeObjects(json, "prefixes", growth.prefixes().children(), MemoryJson::writePrefixChange);
        json.writeEndObject();
    }

    private static void writePrefixChange(JsonGenerator json, Growth.Change prefix) throws IOException {
        json.writeStringField("pattern", prefix.name().toString());
        writeChange(json, prefix);
        writeObjects(json, "children", prefix.children(), MemoryJson::writePrefixChange);
    }

    private static void writeChange(JsonGenerator json, Growth.Change change) throws IOException {
        json.writeNumberField("keys_before", change.keyCountBefore());
        json.writeNumberField("keys", change.keyCount());
        json.writeNumberField("bytes_before", change.byteCountBefore());
        json.writeNumberField("bytes", change.byteCount());
        json.writeNumberField("change", change.grownBytes());
    }

    private static void writeKey(JsonGenerator json, KeyEstimate key) throws IOException {
        json.writeStringField("input", Bytes.of(key.input()).toString());
        json.writeNumberField("database", key.database());
        json.writeStringField("key", key.key().toString());
        json.writeNumberField("key_bytes", key.keyLength());
        ReportJson.writeText(json, "whole_key", key.wholeKey().filter(whole -> !whole.equals(key.key())));
        json.writeStringField("type", key.type().label());
        json.writeStringField("encoding", key.encoding());
        json.writeNumberField("bytes", key.byteCount());
        json.writeNumberField("elements", key.elementCount());
        json.writeNumberField("largest_element_bytes", key.largestElementLength());
        ReportJson.writeText(
                json,
                "expires_at",
                Optional.of(key.expiresAtMillis())
                        .filter(at -> at != KeyHeader.NO_EXPIRY)
                        .map(Instant::ofEpochMilli));
        writeIfKnown(json, "frequency", key.frequency());
        writeIfKnown(json, "idle_seconds", key.idleSeconds());
    }

    private static void writeIfKnown(JsonGenerator json, String name, long number) throws IOException {
        ReportJson.writeNumber(json, name, number < 0 ? OptionalLong.empty() : OptionalLong.of(number));
    }

    private static void writePrefix(JsonGenerator json, Prefix prefix) throws IOException {
        json.writeStringField("pattern", prefix.pattern().toString());
        json.writeNumberField("keys", prefix.keyCount());
        json.writeNumberField("bytes", prefix.byteCount());
        writeObjects(json, "children", prefix.children(), MemoryJson::writePrefix);
    }
}
