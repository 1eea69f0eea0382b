package io.rdbkit.cli.view;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.inspector.LogInfo;
import io.rdbkit.inspector.LoggedCommand;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A log's commands for people and as JSON. Columns have fixed widths, since a log is listed as it is read. */
public final class LogText {
    private static final int SHOWN_ARGUMENTS = 20;
    private static final int SHOWN_BYTES = 100;
    private static final int NUMBER_WIDTH = 9;
    private static final int TIME_WIDTH = 20;
    private static final int DATABASE_WIDTH = 3;
    private static final int OFFSET_WIDTH = 11;

    private boolean hasHeading;
    private Optional<String> part = Optional.empty();
    private Optional<Instant> time = Optional.empty();
    private String timeText = "-";

    /** The command's line, after the heading if it is the first, and after its file's name if that is new. */
    public String lines(LoggedCommand command) {
        StringBuilder text = new StringBuilder();
        if (!hasHeading) {
            hasHeading = true;
            columns(text, "number", "time", "db", "offset").append("command\n");
        }
        if (!command.part().equals(part)) {
            part = command.part();
            text.append(part.orElse("")).append(":\n");
        }
        if (!command.time().equals(time)) {
            time = command.time();
            timeText = time.map(Instant::toString).orElse("-");
        }
        columns(
                        text,
                        Long.toString(command.number()),
                        timeText,
                        Integer.toString(command.database()),
                        Long.toString(command.offset()))
                .append(command.name());
        List<Bytes> arguments = command.arguments();
        for (int i = 0; i < Math.min(arguments.size(), SHOWN_ARGUMENTS); i++) {
            appendArgument(text.append(' '), arguments.get(i), command.argumentLength(i));
        }
        if (arguments.size() > SHOWN_ARGUMENTS) {
            text.append(" ... (").append(arguments.size()).append(" arguments)");
        }
        return text.append('\n').toString();
    }

    private static StringBuilder columns(
            StringBuilder text, String number, String time, String database, String offset) {
        pad(text, NUMBER_WIDTH, number).append(number).append("  ").append(time);
        pad(text, TIME_WIDTH + 1, time);
        pad(text, DATABASE_WIDTH, database).append(database).append(' ');
        return pad(text, OFFSET_WIDTH, offset).append(offset).append("  ");
    }

    private static StringBuilder pad(StringBuilder text, int width, String cell) {
        return text.append(" ".repeat(Math.max(0, width - cell.length())));
    }

    /** Quotes an argument unless it is one plain word, as redis-cli would take it. */
    private static void appendArgument(StringBuilder text, Bytes argument, int length) {
        boolean isCut = length > SHOWN_BYTES;
        String shown = (isCut ? Bytes.of(argument.toByteArray(), 0, SHOWN_BYTES) : argument).toString();
        boolean isWord = !isCut
                && !shown.isEmpty()
                && shown.chars().noneMatch(c -> Character.isSpaceChar(c) || c == '"' || c == '\'' || c == '\\');
        text.append(isWord ? shown : '"' + shown.replace("\"", "\\\"") + '"');
        if (isCut) {
            text.append("... (").append(length).append(" bytes)");
        }
    }

    public static void writeJson(JsonGenerator json, LoggedCommand command) throws IOException {
        json.writeStartObject();
        json.writeNumberField("number", command.number());
        json.writeStringField("time", command.time().map(Instant::toString).orElse(null));
        json.writeNumberField("database", command.database());
        json.writeStringField("part", command.part().orElse(null));
        json.writeNumberField("offset", command.offset());
        json.writeStringField("name", command.name());
        json.writeArrayFieldStart("arguments");
        boolean isCut = false;
        for (int i = 0; i < command.arguments().size(); i++) {
            json.writeString(command.arguments().get(i).toString());
            isCut |= command.argumentLength(i) > LoggedCommand.MAX_ARGUMENT_BYTES;
        }
        json.writeEndArray();
        json.writeBooleanField("arguments_cut", isCut);
        json.writeEndObject();
    }

    /** The part of a description that is about the log: its span of time, and its commands with the commonest first. */
    static String summary(LogInfo log) {
        Table table = new Table("Command", ">Count");
        log.commandCounts().entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .forEach(count -> table.add(count.getKey(), Text.count(count.getValue())));
        String span = log.firstTime().isEmpty()
                ? "The log has no timestamps."
                : "The log runs from " + log.firstTime().get() + " to "
                        + log.lastTime().orElseThrow() + ".";
        return "\n" + span + "\n" + (log.commandCounts().isEmpty() ? "" : table.render());
    }
}
