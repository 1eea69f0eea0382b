package io.rdbkit.cli.view;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.converter.Loss;
import io.rdbkit.inspector.Difference;
import io.rdbkit.live.LoadOptions;
import io.rdbkit.live.LoadReport;
import io.rdbkit.live.LoadStoppedException;
import io.rdbkit.live.OnExisting;
import io.rdbkit.live.Server;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;

/** What a load says at its close. Each text ends in a line break. */
public final class LoadSummary {
    private static final int SHOWN_KEYS = 3;
    private static final int SHOWN_KEY_BYTES = 60;

    private final LoadReport report;
    private final Server server;
    private final OnExisting policy;
    private final boolean checks;

    public LoadSummary(LoadReport report, Server server, LoadOptions options) {
        this.report = report;
        this.server = server;
        policy = options.onExisting();
        checks = options.checks();
    }

    public boolean wouldStop() {
        return hasClash() || !report.losses().stream().allMatch(Loss::isAllowed);
    }

    private boolean hasClash() {
        return policy == OnExisting.STOP
                && (report.existingKeyCount() > 0 || !report.existingLibraries().isEmpty());
    }

    public String forecast() {
        return (wouldStop() ? "Would stop, for what follows. Otherwise it would load " : "Would load ")
                + headline()
                + (hasClash() ? clash() : "")
                + leftOut()
                + details();
    }

    public String success() {
        return (checks ? "Loaded and checked " : "Loaded ") + headline() + leftOut() + details();
    }

    public String stop(LoadStoppedException stop) {
        String message = Text.inert(String.valueOf(stop.getMessage())) + "\n";
        if (hasClash()) {
            return message + "Nothing was written.\n" + clash();
        }
        if (stop.reason() == LoadStoppedException.Reason.DIFFERENCES) {
            return message + "Loaded " + headline() + leftOut() + differences() + details();
        }
        if (stop.reason() == LoadStoppedException.Reason.DAMAGE) {
            return message + progress()
                    + "No damaged value was sent. To finish, run `rdbkit salvage` on the input, and load its output"
                    + (policy == OnExisting.STOP ? " with --on-existing skip" : "") + ".\n" + details();
        }
        String rerun = report.keysLeft() + report.unconfirmedKeys().size() == 0 && checks
                ? "Every key was sent, but the check did not finish. To check, run the command again with --on-existing skip.\n"
                : "No key is half written. To finish, run the command again"
                        + (policy == OnExisting.STOP ? " with --on-existing skip" : "") + ".\n";
        return message + progress() + rerun + details();
    }

    /** Such as {@code 20 keys of 50 and 1 library into redis://host:6379 (redis-7.0, 3 masters).} */
    private String headline() {
        return Text.count(report.keysWritten(), "key")
                + (report.keysWritten() == report.keysRead() ? "" : " of " + Text.count(report.keysRead()))
                + (report.librariesWritten() == 0 ? "" : " and " + libraries(report.librariesWritten()))
                + " into " + Text.inert(server.toString()) + " (" + report.target()
                + (report.masterCount() > 1 ? ", " + report.masterCount() + " masters" : "") + ").\n";
    }

    private static String libraries(long count) {
        return Text.count(count) + (count == 1 ? " library" : " libraries");
    }

    private String leftOut() {
        StringBuilder text = new StringBuilder();
        if (policy != OnExisting.STOP) {
            String what = policy == OnExisting.SKIP ? "skipped" : "replaced";
            long count = policy == OnExisting.SKIP ? report.keysSkipped() : report.existingKeyCount();
            text.append(
                    count == 0
                            ? ""
                            : "Existing keys " + what + ": " + Text.count(count)
                                    + examples(report.existingKeys(), count) + ".\n");
            text.append(
                    report.existingLibraries().isEmpty()
                            ? ""
                            : "Existing libraries " + what + ": " + libraryNames() + ".\n");
        }
        if (report.keysExpired() > 0) {
            text.append("Expired keys left out: ")
                    .append(Text.count(report.keysExpired()))
                    .append(".\n");
        }
        return text.toString();
    }

    private String clash() {
        long count = report.existingKeyCount();
        return (count == 0
                        ? ""
                        : "Keys that exist: " + Text.count(count) + examples(report.existingKeys(), count) + ".\n")
                + (report.existingLibraries().isEmpty() ? "" : "Libraries that exist: " + libraryNames() + ".\n")
                + "To keep the server's, add --on-existing skip. To overwrite them, add --on-existing replace.\n";
    }

    private String progress() {
        Table table = new Table(">", "");
        table.add(Text.count(report.keysWritten()), "keys written, and confirmed");
        addRow(table, report.librariesWritten(), "libraries written");
        addRow(table, report.keysSkipped(), "keys skipped, as they exist");
        addRow(table, report.keysExpired(), "keys left out, as they have expired");
        List<LoadReport.Key> unconfirmed = report.unconfirmedKeys();
        addRow(
                table,
                unconfirmed.size(),
                "keys sent with no answer, which --json lists" + examples(unconfirmed, unconfirmed.size()));
        table.add(Text.count(report.keysLeft()), "keys not written");
        return table.render();
    }

    private static void addRow(Table table, long count, String what) {
        if (count > 0) {
            table.add(Text.count(count), what);
        }
    }

    private String differences() {
        return report.differences().stream().map(Differences::render).collect(Collectors.joining())
                + Text.count(report.differenceCount(), "difference") + ". "
                + (report.keysSkipped() > 0
                                || (policy == OnExisting.SKIP
                                        && !report.existingLibraries().isEmpty())
                        ? "What was skipped keeps the server's value; --on-existing replace overwrites it.\n"
                        : "Another client may have changed them since, or the server may have evicted them.\n");
    }

    private static String examples(List<LoadReport.Key> keys, long count) {
        String names = keys.stream()
                .limit(SHOWN_KEYS)
                .map(key -> '"'
                        + key.name().abbreviate(SHOWN_KEY_BYTES)
                        + '"'
                        + (key.database() == 0 ? "" : " in db " + key.database()))
                .collect(Collectors.joining(", "));
        return names.isEmpty() ? "" : " (" + names + (count > SHOWN_KEYS ? ", ...)" : ")");
    }

    private String libraryNames() {
        return report.existingLibraries().stream().map(Bytes::quoted).collect(Collectors.joining(", "));
    }

    private String details() {
        return ConversionSummary.lossesAndRemarks(report.losses(), report.remarks());
    }

    public void writeJson(JsonGenerator json, boolean isDryRun, boolean isChecked) throws IOException {
        json.writeBooleanField("dry_run", isDryRun);
        json.writeStringField("server", server.toString());
        json.writeStringField("target", report.target().name());
        json.writeNumberField("masters", report.masterCount());
        json.writeNumberField("keys_read", report.keysRead());
        json.writeNumberField("keys_written", report.keysWritten());
        json.writeNumberField("keys_skipped", report.keysSkipped());
        json.writeNumberField("keys_expired", report.keysExpired());
        json.writeNumberField("keys_left", report.keysLeft());
        writeKeys(json, "unconfirmed_keys", report.unconfirmedKeys());
        json.writeNumberField("keys_existing", report.existingKeyCount());
        writeKeys(json, "existing_samples", report.existingKeys());
        json.writeNumberField("libraries_written", report.librariesWritten());
        json.writeArrayFieldStart("existing_libraries");
        for (Bytes name : report.existingLibraries()) {
            json.writeString(name.toString());
        }
        json.writeEndArray();
        json.writeBooleanField("checked", isChecked);
        json.writeNumberField("difference_count", report.differenceCount());
        json.writeArrayFieldStart("differences");
        for (Difference difference : report.differences()) {
            Differences.writeJson(difference, json);
        }
        json.writeEndArray();
        LossTable.writeJson(json, report.losses());
        ConversionSummary.writeRemarks(json, report.remarks());
    }

    private static void writeKeys(JsonGenerator json, String field, List<LoadReport.Key> keys) throws IOException {
        json.writeArrayFieldStart(field);
        for (LoadReport.Key key : keys) {
            json.writeStartObject();
            json.writeNumberField("database", key.database());
            json.writeStringField("name", key.name().toString());
            json.writeEndObject();
        }
        json.writeEndArray();
    }
}
