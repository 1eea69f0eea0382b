package io.rdbkit.cli.view;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.inspector.Difference;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Differences as text and as JSON. */
public final class Differences {
    private Differences() {}

    /** A line for the key, and an indented one for each change in it. */
    public static String render(Difference difference) {
        StringBuilder text = new StringBuilder(
                switch (difference.kind()) {
                    case ADDED -> "+ ";
                    case REMOVED -> "- ";
                    case CHANGED -> "~ ";
                });
        String name = " " + difference.name().quoted();
        text.append(
                        switch (difference.subject()) {
                            case KEY ->
                                "db " + difference.database().orElseThrow() + " "
                                        + difference.type().orElseThrow().label() + name;
                            case FUNCTION -> "function library" + name;
                            case MODULE_AUX -> "aux data of module type" + name;
                            case MEMBER_EXPIRY -> "expiry of member" + name;
                            case SLOT_IMPORTS -> "slot imports under way";
                            case COMMANDS -> "commands after the snapshot";
                        })
                .append('\n');
        appendChanges(difference.changes(), difference.unlistedChangeCount(), text);
        appendChanges(difference.contents(), difference.unlistedContentCount(), text);
        return text.toString();
    }

    private static void appendChanges(List<Difference.Change> changes, long unlistedCount, StringBuilder text) {
        for (Difference.Change change : changes) {
            String contents = Stream.of(change.before(), change.after())
                    .flatMap(Optional::stream)
                    .map(content -> content.isEmpty() && isInBoth(change) ? "(nothing)" : content)
                    .collect(Collectors.joining(" -> "));
            text.append(isInBoth(change) ? "    ~ " : change.before().isPresent() ? "    - " : "    + ")
                    .append(change.part())
                    .append(contents.isEmpty() ? "" : ": " + contents)
                    .append('\n');
        }
        if (unlistedCount > 0) {
            text.append("    ... and ").append(Text.count(unlistedCount)).append(" more\n");
        }
    }

    private static boolean isInBoth(Difference.Change change) {
        return change.before().isPresent() && change.after().isPresent();
    }

    public static void writeJson(Difference difference, JsonGenerator out) throws IOException {
        out.writeStartObject();
        out.writeStringField("kind", Text.label(difference.kind()));
        out.writeStringField("subject", Text.label(difference.subject()));
        out.writeStringField("name", difference.name().toString());
        if (difference.subject() == Difference.Subject.KEY) {
            out.writeNumberField("database", difference.database().orElseThrow());
            out.writeStringField("type", difference.type().orElseThrow().label());
        }
        if (difference.kind() == Difference.Kind.CHANGED) {
            writeChanges("changes", difference.changes(), out);
            out.writeNumberField("unlisted_changes", difference.unlistedChangeCount());
        } else if (!difference.contents().isEmpty()) {
            writeChanges("contents", difference.contents(), out);
            out.writeNumberField("unlisted_contents", difference.unlistedContentCount());
        }
        out.writeEndObject();
    }

    private static void writeChanges(String name, List<Difference.Change> changes, JsonGenerator out)
            throws IOException {
        out.writeArrayFieldStart(name);
        for (Difference.Change change : changes) {
            out.writeStartObject();
            out.writeStringField("part", change.part());
            out.writeStringField("before", change.before().orElse(null));
            out.writeStringField("after", change.after().orElse(null));
            out.writeEndObject();
        }
        out.writeEndArray();
    }
}
