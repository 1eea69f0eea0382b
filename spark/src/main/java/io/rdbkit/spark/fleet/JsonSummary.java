package io.rdbkit.spark.fleet;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rdbkit.converter.BatchReport;
import io.rdbkit.reader.Bytes;
import java.util.List;
import java.util.Locale;

/** A job's report, with the fields of {@code rdbkit batch --json}, so that one script reads both. */
final class JsonSummary {
    private static final JsonMapper JSON = new JsonMapper();

    private JsonSummary() {}

    static String of(JobSummary summary) {
        ObjectNode root = JSON.createObjectNode().put("dry_run", summary.isDryRun());
        for (BatchReport.Status status : BatchReport.Status.values()) {
            root.put(
                    label(status),
                    summary.outcomes().stream()
                            .filter(outcome -> outcome.status().inBatch == status)
                            .count());
        }
        root.put("other_files", summary.otherFileCount());
        ArrayNode files = root.putArray("files");
        summary.outcomes().forEach(outcome -> describe(outcome, files.addObject()));
        return text(root);
    }

    /** For a job that could not start. */
    static String of(Status status, Failure failure) {
        ObjectNode root = JSON.createObjectNode();
        putError(root, status, failure);
        return text(root);
    }

    private static String label(BatchReport.Status status) {
        return status.name().toLowerCase(Locale.ROOT);
    }

    private static void describe(FileOutcome outcome, ObjectNode file) {
        String name = outcome.assignment().input().relativeName();
        file.put("input", Bytes.of(name).toString())
                .put("output", Bytes.of(outcome.assignment().outputName()).toString())
                .put("status", label(outcome.status().inBatch))
                .put("keys_written", outcome.keysWritten());
        Failure failure = outcome.failure();
        if (failure == null) {
            putLosses(file, outcome.losses());
            putObjects(
                    file,
                    "remarks",
                    outcome.warnings().stream().map(FileOutcome.Warning::json).toList());
            return;
        }
        putError(file, outcome.status(), failure);
        if (outcome.status() == Status.REFUSED) {
            putLosses(file, outcome.losses());
        }
    }

    private static void putLosses(ObjectNode file, List<FileOutcome.Lost> losses) {
        putObjects(file, "losses", losses.stream().map(FileOutcome.Lost::json).toList());
    }

    /** The library's JSON is parsed again, so that it is written in ASCII like the rest. */
    private static void putObjects(ObjectNode file, String name, List<String> objects) {
        ArrayNode array = file.putArray(name);
        try {
            for (String object : objects) {
                array.add(JSON.readTree(object));
            }
        } catch (JsonProcessingException e) {
            throw new IllegalStateException("the library writes sound JSON", e);
        }
    }

    private static void putError(ObjectNode parent, Status status, Failure failure) {
        ObjectNode error =
                parent.putObject("error").put("exit_code", status.exitCode).put("message", failure.message());
        failure.details().forEach(error::putPOJO);
    }

    /** In ASCII, which survives a cluster's logs. */
    private static String text(ObjectNode root) {
        try {
            return JSON.writer().with(JsonWriteFeature.ESCAPE_NON_ASCII).writeValueAsString(root);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException("a tree of strings and numbers can always be written", e);
        }
    }
}
