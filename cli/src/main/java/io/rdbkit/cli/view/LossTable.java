package io.rdbkit.cli.view;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Losses as every command shows them: each kind with its count, samples and the flag that allows it. */
public final class LossTable {
    private static final int SHOWN_SAMPLES = 3;
    private static final int SHOWN_SAMPLE_BYTES = 40;

    private LossTable() {}

    public static String render(List<Loss> losses) {
        Table table = new Table("Loss", ">Count", "Allowed", "For example");
        List<String> refused = new ArrayList<>();
        StringBuilder consequences = new StringBuilder();
        for (Loss loss : losses) {
            String samples = loss.samples().stream()
                    .limit(SHOWN_SAMPLES)
                    .map(name -> "\"" + name.abbreviate(SHOWN_SAMPLE_BYTES) + "\"")
                    .collect(Collectors.joining(", "));
            table.add(loss.kind().label(), loss.amount(), loss.isAllowed() ? "yes" : "no", samples);
            consequences
                    .append("  ")
                    .append(loss.kind().label())
                    .append(": ")
                    .append(loss.kind().consequence())
                    .append('\n');
            if (loss.kind() == LossKind.NEWER_COMMANDS) {
                loss.samples().forEach(lacked -> consequences.append("    " + Text.inert(lacked.utf8()) + "\n"));
            }
            if (!loss.isAllowed() && !loss.kind().isDuplicate()) {
                refused.add(loss.kind().label());
            }
        }
        String text = table.render() + "\n" + consequences;
        if (losses.stream().anyMatch(loss -> !loss.isAllowed() && loss.kind().isDuplicate())) {
            text += "\nTo keep one of each, add: --on-duplicate first, or --on-duplicate last\n";
        }
        if (refused.isEmpty()) {
            return text;
        }
        text += "\nTo accept this, add: --allow-loss " + String.join(",", refused) + "\n";
        if (refused.contains(LossKind.DATABASES.label())) {
            text += "To keep those keys, move each database to 0, as with --move-db 3:0.\n";
        }
        return refused.contains(LossKind.LATER_COMMANDS.label()) || refused.contains(LossKind.NEWER_COMMANDS.label())
                ? text + "To keep the later writes, apply them to the snapshot with --replay.\n"
                : text;
    }

    public static void writeJson(JsonGenerator json, List<Loss> losses) throws IOException {
        LibraryJson.writeArray(json, "losses", losses.stream().map(Loss::toJson).toList());
    }
}
