package io.rdbkit.cli.view;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.Reencoding;
import io.rdbkit.converter.Remark;
import java.io.IOException;
import java.util.List;

/** What a command that writes snapshots says at its close. */
public final class ConversionSummary {
    private ConversionSummary() {}

    /** Such as {@code 20 keys, 34.5 kB, for redis-7.0 (RDB 10)}. */
    public static String headline(ConversionReport report) {
        return keysAndSize(report.keysWritten(), report.keysRead(), report.bytesWritten()) + ", for " + report.target()
                + " (RDB " + report.target().rdbVersion() + ")";
    }

    /** Such as {@code 20 keys of 50, 34.5 kB}. */
    public static String keysAndSize(long keysWritten, long keysRead, long bytesWritten) {
        String keys = Text.count(keysWritten, "key");
        return (keysWritten == keysRead ? keys : keys + " of " + Text.count(keysRead)) + ", " + Text.size(bytesWritten);
    }

    /** What was re-encoded, lost and remarked on. Each line ends in a line break. */
    public static String details(ConversionReport report) {
        Table reencoded = new Table(">", "", "");
        for (Reencoding change : report.reencodings()) {
            reencoded.add(Text.count(change.keyCount()), change.type().label(), change.from() + " -> " + change.to());
        }
        String text = report.reencodings().isEmpty()
                ? "No value changed its encoding.\n"
                : "Re-encoded:\n" + reencoded.render();
        return text + lossesAndRemarks(report.losses(), report.remarks());
    }

    public static String lossesAndRemarks(List<Loss> losses, List<Remark> remarks) {
        StringBuilder text = new StringBuilder();
        for (Remark remark : remarks) {
            text.append(remark.isWarning() ? "Warning: " : "Note: ")
                    .append(remark.message())
                    .append('\n');
        }
        return losses.isEmpty() ? text.toString() : text + "\n" + LossTable.render(losses);
    }

    public static void writeJson(JsonGenerator json, ConversionReport report) throws IOException {
        json.writeStringField("target", report.target().name());
        json.writeNumberField("rdb_version", report.target().rdbVersion());
        json.writeNumberField("keys_read", report.keysRead());
        json.writeNumberField("keys_written", report.keysWritten());
        json.writeNumberField("bytes_read", report.bytesRead());
        json.writeNumberField("bytes_written", report.bytesWritten());
        json.writeArrayFieldStart("reencoded");
        for (Reencoding change : report.reencodings()) {
            json.writeStartObject();
            json.writeStringField("type", change.type().label());
            json.writeStringField("from", change.from());
            json.writeStringField("to", change.to());
            json.writeNumberField("keys", change.keyCount());
            json.writeEndObject();
        }
        json.writeEndArray();
        LossTable.writeJson(json, report.losses());
        writeRemarks(json, report.remarks());
    }

    public static void writeRemarks(JsonGenerator json, List<Remark> remarks) throws IOException {
        LibraryJson.writeArray(
                json, "remarks", remarks.stream().map(Remark::toJson).toList());
    }
}
