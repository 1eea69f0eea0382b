package io.rdbkit.spark.fleet;

import io.rdbkit.reader.Bytes;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The outcomes of a job, and their wording for people. */
record JobSummary(List<FileOutcome> outcomes, long otherFileCount, boolean isDryRun, List<String> warnings) {
    int exitCode() {
        return outcomes.stream()
                .mapToInt(outcome -> outcome.status().exitCode)
                .max()
                .orElse(0);
    }

    /** The files that need a look, then the totals. */
    void printText(PrintWriter out) {
        Map<Status, Integer> totals = new EnumMap<>(Map.of(Status.CONVERTED, 0));
        for (FileOutcome outcome : outcomes) {
            totals.merge(outcome.status(), 1, Integer::sum);
            List<String> messages = new ArrayList<>();
            if (outcome.failure() != null) {
                messages.add(outcome.failure().text());
            }
            outcome.warnings().forEach(warning -> messages.add(warning.message()));
            if (outcome.losses().size() + messages.size() > 0) {
                out.println(Bytes.inert(outcome.assignment().input().relativeName()) + ": "
                        + outcome.status().label());
                messages.forEach(message -> message.lines().forEach(line -> out.println("  " + Bytes.inert(line))));
                outcome.losses().forEach(loss -> out.println("  " + describe(loss)));
            }
        }
        out.println("Files: "
                + totals.entrySet().stream()
                        .map(total -> total.getValue() + " " + total.getKey().label())
                        .collect(Collectors.joining(", "))
                + ". Keys: "
                + outcomes.stream().mapToLong(FileOutcome::keysWritten).sum() + "."
                + (isDryRun ? " This was a dry run, and nothing was written." : ""));
    }

    private static String describe(FileOutcome.Lost loss) {
        String label = loss.kind().label();
        return label + " (" + loss.amount() + ")"
                + (loss.samples().isEmpty() ? "" : ", such as \"" + String.join("\", \"", loss.samples()) + "\"")
                + (loss.isAllowed() ? ": " : ": with --allow-loss " + label + ", ")
                + loss.kind().consequence();
    }
}
