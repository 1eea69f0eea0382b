package io.rdbkit.inspector.check.log;

import static java.util.Objects.requireNonNull;

import io.rdbkit.inspector.Listener;
import io.rdbkit.inspector.check.log.DamagedLog.LogFile;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.Cut;
import io.rdbkit.reader.resync.Image;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Lists every error among a log's commands: one for each gap, and one for each stretch of changed line ends. */
public final class LogErrors implements DamagedLog.Visitor {
    private static final long NONE = -1;

    /** Checks a snapshot, and returns its ending if that was reached and is sound. */
    public interface SnapshotCheck {
        Optional<Ending> read(Image snapshot) throws IOException;
    }

    private record LogEnding(
            @Override Checksum checksum,
            @Override long snapshotByteCount,
            @Override Trailer trailer,
            @Override long trailerByteCount,
            @Override long commandCount,
            @Override boolean hasBrokenCommand)
            implements Ending {}

    private final Image image;
    private final CommandCheck check;
    private final Listener<RdbException> errors;
    private @Nullable LogFile file;
    private long commandCount;
    private long writeCount;
    private boolean isAfterMended;
    private boolean isBroken;
    private long transactionStart = NONE;
    private long transactionNumber;

    private LogErrors(Image image, CommandCheck check, Listener<RdbException> errors) {
        this.image = image;
        this.check = check;
        this.errors = errors;
    }

    /** Checks an image's snapshot and, if it is a log, its commands. Returns the ending unless an error hid it. */
    public static Optional<Ending> list(
            Image image, SnapshotCheck snapshot, CommandCheck check, Listener<RdbException> errors) throws IOException {
        OptionalLong found = LogStart.find(image);
        if (found.isEmpty()) {
            return snapshot.read(image);
        }
        long start = found.getAsLong();
        Optional<Ending.Checksum> checksum = start == 0 && image.startsWithCommands()
                ? Optional.of(Ending.Checksum.ABSENT)
                : snapshot.read(image.upTo(start)).map(Ending::checksum);
        LogErrors log = new LogErrors(image, check, errors);
        DamagedLog.walk(image, start, log);
        return checksum.map(state -> new LogEnding(
                state,
                start,
                start == image.size() ? Ending.Trailer.NONE : Ending.Trailer.COMMANDS,
                image.size() - start,
                log.writeCount + (log.isBroken ? 1 : 0),
                log.isBroken));
    }

    @Override
    public void beginFile(LogFile next) {
        file = next;
        isAfterMended = false;
        transactionStart = NONE;
    }

    @Override
    public void annotation(Spool line, long start, long end, boolean isMended) {}

    @Override
    public void command(Command command, long start, long end, boolean isMended) throws IOException {
        LogFile current = requireNonNull(file);
        if (isMended && !isAfterMended) {
            errors.accept(DamagedLog.faultIn(image, current, start, end));
        }
        isAfterMended = isMended;
        commandCount++;
        writeCount += command.isBookkeeping() ? 0 : 1;
        if (command.name().equals("MULTI") && transactionStart == NONE) {
            transactionStart = start;
            transactionNumber = commandCount;
        } else if (command.name().equals("EXEC")) {
            transactionStart = NONE;
        }
        check.warnOf(command, current.name(), start - current.start());
    }

    @Override
    public void gap(long start, long end, RdbException cause) throws IOException {
        // The gap may hold the transaction's end.
        transactionStart = NONE;
        isBroken = true;
        errors.accept(cause);
    }

    @Override
    public void endFile(long cutStart) throws IOException {
        LogFile current = requireNonNull(file);
        boolean isTransaction = transactionStart != NONE;
        long start = isTransaction ? transactionStart : cutStart;
        isBroken |= cutStart < current.end();
        if (start == current.end()) {
            return;
        }
        RdbException fault = DamagedLog.faultIn(image, current, cutStart, current.end());
        // The strict reader refuses some lengths even in a command that is cut.
        if (fault.expected().startsWith("an argument of")) {
            errors.accept(fault);
        } else if (current.isLast()) {
            long number = isTransaction ? transactionNumber : commandCount + 1;
            check.warnOf(
                    new Cut(current.name(), start - current.start(), current.end() - start, number, isTransaction));
        } else {
            errors.accept(DamagedLog.at(
                    current,
                    start,
                    RdbException.Kind.TRUNCATED,
                    "a whole " + (isTransaction ? "transaction" : "command or annotation"),
                    "the end of a file that is not the log's last"));
        }
    }
}
