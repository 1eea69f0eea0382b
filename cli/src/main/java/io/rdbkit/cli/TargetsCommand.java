package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.Table;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;

@Command(
        description = "List the servers that a snapshot can be written for, and what each can hold.",
        footer = {
            "  rdbkit targets",
            "  rdbkit targets --json | jq '.targets[] | select(.holds | index(\"streams\")).name'"
        })
final class TargetsCommand extends ReportingCommand {
    @Override
    int run(Console console) throws IOException {
        if (json) {
            printJson(console);
            return ExitCode.DONE;
        }
        Table targets = new Table("Target", ">RDB", "Also holds");
        Target previous = null;
        for (Target target : Target.all()) {
            boolean follows = previous != null && previous.dialect() == target.dialect();
            List<String> gained = holdings(target);
            if (previous != null && follows) {
                gained.removeAll(holdings(previous));
            }
            targets.add(
                    target.name(),
                    Integer.toString(target.rdbVersion()),
                    (follows && !gained.isEmpty() ? "+ " : "") + String.join(", ", gained));
            previous = target;
        }
        console.println(
                "Every target holds strings, lists, sets, sorted sets, hashes and their expiries, and what the");
        console.println("releases before it hold. rdb-N names the oldest target with that format version.\n");
        console.println(targets.render());
        console.println("What --allow-loss KIND accepts:\n");
        Table losses = new Table("", "");
        for (LossKind kind : LossKind.values()) {
            if (!kind.isDuplicate()) {
                losses.add(kind.label(), kind.consequence());
            }
        }
        console.print(losses.render());
        return ExitCode.DONE;
    }

    private static List<String> holdings(Target target) {
        return Arrays.stream(LossKind.values())
                .filter(target::holds)
                .map(LossKind::label)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static void printJson(Console console) throws IOException {
        Json.print(console, out -> {
            out.writeArrayFieldStart("targets");
            for (Target target : Target.all()) {
                out.writeStartObject();
                out.writeStringField("name", target.name());
                out.writeNumberField("rdb_version", target.rdbVersion());
                out.writeArrayFieldStart("holds");
                for (String kind : holdings(target)) {
                    out.writeString(kind);
                }
                out.writeEndArray();
                out.writeEndObject();
            }
            out.writeEndArray();
        });
    }
}
