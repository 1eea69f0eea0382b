package io.rdbkit.inspector.damage.explain;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.inspector.ExplainedField.Role;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandTable;
import java.io.IOException;
import java.time.Instant;
import java.util.BitSet;

/** The fields of a sound command or annotation. A command has only one spelling, so its arguments give all its bytes. */
final class CommandFields {
    private CommandFields() {}

    /** The note says what is known of the command's place, unless it is empty. */
    static void explain(Command command, long start, String note, FieldSink sink) throws IOException {
        sink.beginRecord(start);
        BitSet keys = CommandTable.likelyKeys(command);
        String count = Words.noted(Words.count(command.count() - 1L, "argument") + " and a name", note);
        long at = line("*" + command.count(), start, "command", count, sink);
        for (int i = 0; i < command.count(); i++) {
            String name = i == 0 ? "name" : keys.get(i) ? "key" : "argument " + i;
            at = line("$" + command.length(i), at, name + "'s length", Words.count(command.length(i), "byte"), sink);
            ByteRun run = new ByteRun(sink, Level.RECORD, at, name, Role.DATA);
            command.open(i).transferTo(run);
            run.finish(keys.get(i) ? "in database " + command.database() : "");
            at = line("", at + command.length(i), "line end", "CR LF", sink);
        }
    }

    private static long line(String text, long offset, String name, String meaning, FieldSink sink) throws IOException {
        Bytes bytes = Bytes.of(text + "\r\n");
        sink.add(Level.RECORD, offset, bytes, name, meaning, Role.STRUCTURE);
        return offset + bytes.length();
    }

    static void explainAnnotation(Bytes line, long start, FieldSink sink) throws IOException {
        String text = new String(line.toByteArray(), ISO_8859_1).stripTrailing();
        sink.beginRecord(start);
        if (text.matches("#TS:\\d{1,12}")) {
            long seconds = Long.parseLong(text.substring("#TS:".length()));
            sink.add(
                    Level.RECORD, start, line, "timestamp", seconds + ": " + Instant.ofEpochSecond(seconds), Role.DATA);
        } else {
            sink.add(Level.RECORD, start, line, "annotation", Words.quoted(line), Role.HIDDEN);
        }
    }
}
