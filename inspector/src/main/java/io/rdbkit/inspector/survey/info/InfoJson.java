package io.rdbkit.inspector.survey.info;

import static io.rdbkit.converter.report.ReportJson.writeObjects;
import static io.rdbkit.converter.report.ReportJson.writeText;
import static io.rdbkit.converter.report.ReportJson.writeTexts;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.converter.report.Labels;
import io.rdbkit.converter.report.ReportJson;
import io.rdbkit.inspector.ServerFit;
import io.rdbkit.inspector.SnapshotInfo;
import io.rdbkit.inspector.survey.tally.TotalsJson;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.util.Optional;

/** A snapshot's description as JSON. The names are a promise: see docs/reference/info.md. */
public final class InfoJson {
    private InfoJson() {}

    public static String of(SnapshotInfo description) {
        return ReportJson.toJson(description, (json, info) -> {
            writeFile(json, info);
            writeOrigin(json, info);
            TotalsJson.writeKeyspace(json, info.keyspace());
            writeExpired(json, "expired_when_written", info.expiredWhenWritten());
            writeExpired(json, "expired_now", Optional.of(info.expiredNow()));
            writeObjects(json, "modules", info.modules(), InfoJson::writeModule);
            writeTexts(json, "function_libraries", info.functionLibraries());
            LogSurvey.writeJson(json, info.log());
            writeObjects(json, "servers", info.servers(), InfoJson::writeFit);
            ReportJson.writeRemarks(json, info.remarks());
        });
    }

    private static void writeFile(JsonGenerator json, SnapshotInfo info) throws IOException {
        writeObjects(json, "files", info.files(), (inner, file) -> {
            inner.writeStringField("name", Bytes.of(file.name()).toString());
            inner.writeNumberField("bytes", file.byteCount());
            inner.writeStringField("sha256", file.sha256());
        });
        writeTexts(json, "wrappers", info.wrappers());
        json.writeNumberField("rdb_version", info.rdbVersion());
        json.writeStringField("dialect", Labels.of(info.dialect()));
        json.writeNumberField("snapshot_bytes", info.ending().snapshotByteCount());
        json.writeStringField("checksum", Labels.of(info.ending().checksum()));
        json.writeStringField("trailer", Labels.of(info.ending().trailer()));
        json.writeNumberField("trailer_bytes", info.ending().trailerByteCount());
        json.writeNumberField("later_commands", info.ending().commandCount());
    }

    private static void writeOrigin(JsonGenerator json, SnapshotInfo info) throws IOException {
        writeText(json, "server_version", info.serverVersion());
        writeText(json, "created_at", info.createdAt());
        writeText(json, "replication_id", info.replicationId());
        ReportJson.writeNumber(json, "replication_offset", info.replicationOffset());
        writeObjects(json, "aux", info.auxFields(), (inner, field) -> {
            inner.writeStringField("name", field.name().toString());
            inner.writeStringField("value", field.value().toString());
            inner.writeNumberField("value_bytes", field.valueLength());
        });
    }

    private static void writeExpired(JsonGenerator json, String name, Optional<SnapshotInfo.ExpiredKeys> keys)
            throws IOException {
        if (keys.isEmpty()) {
            json.writeNullField(name);
            return;
        }
        json.writeObjectFieldStart(name);
        json.writeNumberField("keys", keys.get().keyCount());
        writeTexts(json, "samples", keys.get().samples());
        json.writeEndObject();
    }

    private static void writeModule(JsonGenerator json, SnapshotInfo.ModuleData module) throws IOException {
        json.writeStringField("name", module.name());
        json.writeNumberField("version", module.version());
        json.writeNumberField("keys", module.keyCount());
        json.writeNumberField("aux_records", module.auxCount());
    }

    private static void writeFit(JsonGenerator json, ServerFit fit) throws IOException {
        json.writeStringField("server", fit.server().name());
        json.writeStringField("loads", Labels.of(fit.verdict()));
        writeTexts(json, "reasons", fit.reasons());
        writeObjects(json, "losses", fit.losses(), ReportJson::writeLoss);
        writeTexts(json, "needs", fit.conversionNeeds());
    }
}
