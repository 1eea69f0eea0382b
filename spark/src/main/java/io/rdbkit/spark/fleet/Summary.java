package io.rdbkit.spark.fleet;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The outcomes of a job, for people or as JSON. */
record Summary(List<Outcome> outcomes, boolean isDryRun) {
    int exitCode() {
        return outcomes.stream()
                .mapToInt(outcome -> outcome.status().exitCode)
                .max()
                .orElse(0);
    }

    /** The files that need a look, then the totals. */
    void printText(PrintWriter out) {
        Map<Status, Integer> totals = new EnumMap<>(Map.of(Status.CONVERTED, 0));
        for (Outcome outcome : outcomes) {
            totals.merge(outcome.status(), 1, Integer::sum);
            if (outcome.status() != Status.SKIPPED
                    && outcome.losses().size() + outcome.messages().size() > 0) {
                out.println(inert(outcome.assignment().input().relativeName()) + ": "
                        + outcome.status().label());
                outcome.losses().forEach(loss -> out.println("  " + describe(loss)));
                outcome.messages().forEach(message -> message.lines().forEach(line -> out.println("  " + inert(line))));
            }
        }
        out.println("Files: "
                + totals.entrySet().stream()
                        .map(total -> total.getValue() + " " + total.getKey().label())
                        .collect(Collectors.joining(", "))
                + ". Keys: " + outcomes.stream().mapToLong(Outcome::keysWritten).sum() + "."
                + (isDryRun ? " This was a dry run, and nothing was written." : ""));
    }

    private static String describe(Outcome.Lost loss) {
        String label = loss.kind().label();
        return label + " (" + loss.count() + ")"
                + (loss.samples().isEmpty() ? "" : ", such as \"" + String.join("\", \"", loss.samples()) + "\"")
                + (loss.isAllowed() ? ": " : ": with --allow-loss " + label + ", ")
                + loss.kind().consequence();
    }

    /** File names may hold characters that drive a terminal. Keys are escaped already, so backslashes stay single. */
    static String inert(String text) {
        return Bytes.of(text).toString().replace("\\\\", "\\");
    }

    void printJson(PrintWriter out) throws IOException {
        JsonMapper json =
                JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();
        ObjectNode root = json.createObjectNode().put("exit_code", exitCode()).put("dry_run", isDryRun);
        ArrayNode files = root.putArray("files");
        for (Outcome outcome : outcomes) {
            ObjectNode file = files.addObject()
                    .put("input", outcome.assignment().input().path().toString())
                    .put("output", outcome.assignment().output().toString())
                    .put("status", outcome.status().label())
                    .put("keys_written", outcome.keysWritten());
            ArrayNode losses = file.putArray("losses");
            for (Outcome.Lost loss : outcome.losses()) {
                ArrayNode samples = losses.addObject()
                        .put("kind", loss.kind().label())
                        .put("count", loss.count())
                        .put("allowed", loss.isAllowed())
                        .putArray("samples");
                loss.samples().forEach(samples::add);
            }
            outcome.messages().forEach(file.putArray("messages")::add);
        }
        out.println(json.writeValueAsString(root));
    }
}
