package io.rdbkit.inspector.text.log;

import io.rdbkit.converter.Remark;
import io.rdbkit.converter.report.StatedRemark;
import io.rdbkit.inspector.Listener;
import io.rdbkit.inspector.LoggedCommand;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.commands.CommandTable;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** One listing of a log's commands. */
public final class Listing {
    private record Listed(
            @Override long number,
            @Override Optional<Instant> time,
            @Override int database,
            @Override Optional<String> part,
            @Override long offset,
            @Override String name,
            @Override List<Bytes> arguments,
            List<Integer> lengths)
            implements LoggedCommand {
        @Override
        public int argumentLength(int index) {
            return lengths.get(index);
        }
    }

    private Listing() {}

    public static List<Remark> run(Source input, KeyFilter filter, Set<String> names, Listener<LoggedCommand> listener)
            throws IOException {
        Set<String> wanted =
                names.stream().map(name -> name.toUpperCase(Locale.ROOT)).collect(Collectors.toSet());
        CommandFilter keys = new CommandFilter(filter);
        try (RecordDecoder file = RecordDecoder.openLog(input)) {
            CommandReader reader = file.commands();
            Command command = reader.command();
            while (reader.next()) {
                boolean isNamed = wanted.isEmpty() ? !command.name().equals("SELECT") : wanted.contains(command.name());
                if (isNamed && keys.accepts(command)) {
                    listener.accept(copy(command));
                }
            }
            return remarks(reader, file.readTrailer(OutputStream.nullOutputStream()), wanted);
        }
    }

    private static LoggedCommand copy(Command command) throws IOException {
        List<Bytes> arguments = new ArrayList<>(command.count());
        List<Integer> lengths = new ArrayList<>(command.count());
        for (int i = 1; i < command.count(); i++) {
            arguments.add(command.head(i, LoggedCommand.MAX_ARGUMENT_BYTES));
            lengths.add(command.length(i));
        }
        return new Listed(
                command.number(),
                Command.instantOf(command.timeSeconds()),
                command.database(),
                command.part().isEmpty() ? Optional.empty() : Optional.of(command.part()),
                command.offset(),
                command.name(),
                Collections.unmodifiableList(arguments),
                lengths);
    }

    private static List<Remark> remarks(CommandReader reader, Ending ending, Set<String> wanted) {
        List<Remark> remarks = new ArrayList<>();
        reader.cut()
                .ifPresent(cut -> remarks.add(new StatedRemark(
                        "cut-log",
                        true,
                        cut.byteCount(),
                        "From command " + cut.firstNumber() + " on, nothing takes effect: " + cut.describe() + ".")));
        if (ending.trailer() != Ending.Trailer.COMMANDS) {
            remarks.add(new StatedRemark("no-commands", true, 1, "No commands follow the snapshot."));
        }
        wanted.stream()
                .filter(name -> CommandTable.find(name) == null && !CommandTable.isModuleName(name))
                .sorted()
                .forEach(name -> remarks.add(new StatedRemark(
                        "unknown-command", true, 1, "No server has a command " + Bytes.of(name) + ".")));
        return List.copyOf(remarks);
    }
}
