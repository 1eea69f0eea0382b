package io.rdbkit.replay.run;

import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.commands.Cut;
import io.rdbkit.replay.ReplayOptions;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** One pass over a log's commands, which hands on those that the options select. A transaction waits for its end. */
final class Selection {
    interface Receiver {
        void accept(Command command) throws IOException;
    }

    private final ReplayOptions options;
    private final boolean skipsAny;
    private final List<Command> transaction = new ArrayList<>();
    private boolean skipsTransaction;

    final CommandTally skipped = new CommandTally();
    final Set<String> namesNotMet;
    long selectedCount;

    /** The number of the last command that was read and lies before the stop, and where it is in its file. */
    long lastNumber;

    long lastOffset;
    long firstTimeSeconds = Command.NO_TIME;
    long lastSelectedSeconds = Command.NO_TIME;

    /** The first command that is left out by a stop. */
    Optional<Command> stop = Optional.empty();

    Optional<Cut> cut = Optional.empty();

    Selection(ReplayOptions options) {
        this.options = options;
        skipsAny =
                !options.skippedNames().isEmpty() || !options.skippedNumbers().isEmpty();
        namesNotMet = new HashSet<>(options.skippedNames());
    }

    /** Reads up to the stop, or to the command numbered {@code maxNumber}. What follows may be damaged. */
    void read(CommandReader reader, long maxNumber, Receiver receiver) throws IOException {
        long untilSeconds = options.until().map(Instant::getEpochSecond).orElse(Long.MAX_VALUE);
        long stopNumber = options.stopBefore().orElse(Long.MAX_VALUE);
        reader.holdLargeArguments();
        Command command = reader.command();
        while (lastNumber < maxNumber && reader.next()) {
            if (firstTimeSeconds == Command.NO_TIME) {
                firstTimeSeconds = command.timeSeconds();
            }
            if (command.number() >= stopNumber || command.timeSeconds() > untilSeconds) {
                stop = Optional.of(transaction.isEmpty() ? command.copy() : transaction.get(0));
                return;
            }
            lastNumber = command.number();
            lastOffset = command.offset();
            boolean isSkipped = skipsAny && isNamedForSkipping(command);
            if (command.isInTransaction()) {
                gather(command, isSkipped, receiver);
            } else {
                pass(command, isSkipped, receiver);
            }
        }
        cut = reader.cut();
    }

    private boolean isNamedForSkipping(Command command) {
        boolean isNamed = options.skippedNames().contains(command.name())
                || options.skippedNumbers().contains(command.number());
        if (isNamed && command.name().equals("SELECT")) {
            throw new UsageException("a SELECT cannot be skipped, since the writes after it would go to the wrong"
                    + " database. This one is " + command.place() + ".");
        }
        return isNamed;
    }

    private void gather(Command command, boolean isSkipped, Receiver receiver) throws IOException {
        skipsTransaction |= isSkipped;
        if (!command.name().equals("EXEC")) {
            transaction.add(command.copy());
            return;
        }
        for (Command member : transaction) {
            pass(member, skipsTransaction, receiver);
        }
        transaction.clear();
        skipsTransaction = false;
    }

    private void pass(Command command, boolean isSkipped, Receiver receiver) throws IOException {
        if (isSkipped) {
            namesNotMet.remove(command.name());
        }
        if (command.isBookkeeping()) {
            return;
        }
        if (isSkipped) {
            skipped.add(command, isNamedForSkipping(command) ? "" : "with its transaction");
        } else {
            selectedCount++;
            lastSelectedSeconds = command.timeSeconds();
            receiver.accept(command);
        }
    }

    /** Refuses options that this log cannot honour, once it has been read. */
    void checkOptions(String logName, OptionalLong snapshotSeconds) {
        if (options.until().isPresent()) {
            checkUntil(options.until().get(), logName, snapshotSeconds);
        }
        long highest =
                options.skippedNumbers().stream().reduce(options.stopBefore().orElse(0), Math::max);
        if (stop.isEmpty() && highest > lastNumber) {
            throw new UsageException(logName + " has " + ReplayRemarks.commands(lastNumber)
                    + ", so there is no command " + highest + ". `rdbkit log` shows their numbers.");
        }
    }

    private void checkUntil(Instant until, String logName, OptionalLong snapshotSeconds) {
        if (firstTimeSeconds == Command.NO_TIME && lastNumber > 0) {
            throw new UsageException(logName + " has no timestamps, which a server writes only with"
                    + " aof-timestamp-enabled yes. Find a command's number with `rdbkit log`, and use --stop-before.");
        }
        // With no command before the first timestamp, the snapshot is the state for all the time up to it.
        long earliest = selectedCount == 0 ? snapshotSeconds.orElse(firstTimeSeconds) : firstTimeSeconds;
        if (until.getEpochSecond() < earliest) {
            throw new UsageException(logName + " tells the state from " + ReplayRemarks.time(earliest) + " on, and "
                    + until + " is before that. Use an older copy.");
        }
    }
}
