package io.rdbkit.reader.commands;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbException.Kind;
import io.rdbkit.reader.commands.CommandParser.Holding;
import io.rdbkit.reader.source.LogParts;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The pull reader over a log's commands. As in a server, each file of a folder starts in database 0 and outside any
 * transaction, and only the last file may be {@linkplain #cut() cut}. Other damage is an {@link RdbException} that
 * names the file and the offset in it.
 */
public final class CommandReader implements Closeable {
    /** What to do about a log that is damaged. */
    public static final String ADVICE =
            "The log is damaged. Keep it: `rdbkit salvage` writes the commands that can be rescued to a new file.";

    private static final long NONE = -1;

    private final Command command = new Command();
    private final CommandWindow window;
    private final CommandParser parser;
    private long transactionOffset = NONE;
    private long transactionNumber;
    private long writeCount;
    private long soundEnd;
    private boolean hasEnded;
    private boolean endsInsideCommand;
    private @Nullable Cut cut;
    private @Nullable RdbException failure;

    /** Reads a stream whose next byte is at {@code offset} in the first of the files. The caller closes the stream. */
    public CommandReader(InputStream in, long offset, LogParts parts) {
        window = new CommandWindow(in, offset, parts);
        parser = new CommandParser(window, command);
        soundEnd = offset;
        namePart();
    }

    /** Keeps every argument in memory from now on. Otherwise those past a megabyte wait in a temporary file. */
    public void holdLargeArguments() {
        parser.holding = Holding.EVERYTHING;
    }

    /** Keeps no arguments from now on, for a caller who wants only names and places. */
    public void skipArguments() {
        parser.holding = Holding.NAME;
    }

    /** Writes each annotation's line to the stream from now on, as it is passed. */
    public void copyAnnotationsTo(OutputStream out) {
        parser.annotationCopy = out;
    }

    /** The current command, which is the same object after each advance. */
    public Command command() {
        return command;
    }

    /** Moves to the next whole command. A transaction's commands come as they are read, so see {@link #cut()}. */
    public boolean next() throws IOException {
        if (failure == null) {
            try {
                return advance();
            } catch (RdbException e) {
                failure = e;
            } catch (OutOfMemoryError e) {
                // One refused array leaves the JVM sound.
                failure = parser.fault(Kind.LIMIT, soundEnd, "a command that fits the Java heap", "a larger one")
                        .advise("Give Java more memory, as in JAVA_OPTS=-Xmx4g.");
            }
        }
        throw failure;
    }

    private boolean advance() throws IOException {
        while (!hasEnded) {
            window.mark = window.position;
            soundEnd = window.offset();
            if (window.position == window.limit && !window.has(1)) {
                endPart(false);
            } else if (window.array[window.position] == '#') {
                if (!parser.readAnnotation()) {
                    endPart(true);
                }
            } else if (parser.readCommand()) {
                place();
                return true;
            } else {
                endPart(true);
            }
        }
        return false;
    }

    private void place() {
        command.number++;
        command.offset = soundEnd;
        soundEnd = window.offset();
        command.byteCount = soundEnd - command.offset;
        command.isInTransaction = transactionOffset != NONE;
        switch (command.name) {
            case "SELECT" -> {
                long database = command.integerOr(1, NONE);
                // A server refuses any other number, and stays where it is.
                if (database >= 0 && database <= Integer.MAX_VALUE) {
                    command.database = (int) database;
                }
            }
            case "MULTI" -> {
                if (transactionOffset == NONE) {
                    transactionOffset = command.offset;
                    transactionNumber = command.number;
                    command.isInTransaction = true;
                }
            }
            case "EXEC" -> transactionOffset = NONE;
            default -> writeCount++;
        }
    }

    private void endPart(boolean isInsideCommand) throws RdbException {
        window.position = window.limit;
        boolean isInTransaction = transactionOffset != NONE;
        if (isInsideCommand || isInTransaction) {
            long offset = isInTransaction ? transactionOffset : soundEnd;
            if (!window.isInLastPart()) {
                throw parser.fault(
                        Kind.TRUNCATED,
                        offset,
                        "a whole " + (isInTransaction ? "transaction" : "command or annotation"),
                        "the end of a file that is not the log's last");
            }
            long number = isInTransaction ? transactionNumber : command.number + 1;
            cut = new Cut(command.part, offset, window.offset() - offset, number, isInTransaction);
            endsInsideCommand = isInsideCommand;
        }
        hasEnded = window.isInLastPart();
        if (!hasEnded) {
            window.enterNextPart();
            command.database = 0;
            namePart();
        }
    }

    private void namePart() {
        command.part = window.partName();
        command.sourceName = window.sourceName();
    }

    /** What a server drops from the end of the log, once {@link #next()} has returned false. */
    public Optional<Cut> cut() {
        return Optional.ofNullable(cut);
    }

    /** Whether the log has ended, and did so inside a command or an annotation. */
    public boolean endsInsideCommand() {
        return endsInsideCommand;
    }

    /** Writes the start of the command that the log ends inside, unless some of that is not in memory. */
    public void writeCutCommand(OutputStream out) throws IOException {
        int length = window.limit - window.mark;
        if (endsInsideCommand && length == unfinishedByteCount() && window.array[window.mark] == '*') {
            out.write(window.array, window.mark, length);
        }
    }

    /** After damage or a cut, how many bytes were read past the last whole command or annotation. */
    public long unfinishedByteCount() {
        return window.offset() - soundEnd;
    }

    /** The first few of those bytes, as far as they are in memory. */
    public Bytes unfinishedStart(int maxByteCount) {
        return Bytes.of(window.array, window.mark, Math.min(maxByteCount, window.position - window.mark));
    }

    /** The bytes at which reading stopped, as far as they are in memory. */
    public Bytes peek(int maxByteCount) {
        return Bytes.of(window.array, window.position, Math.min(maxByteCount, window.limit - window.position));
    }

    public long annotationCount() {
        return parser.annotationCount;
    }

    /** How many commands have been read, other than {@linkplain Command#isBookkeeping() bookkeeping}. */
    public long writeCount() {
        return writeCount;
    }

    /** Deletes any temporary file. */
    @Override
    public void close() throws IOException {
        command.clear();
    }
}
