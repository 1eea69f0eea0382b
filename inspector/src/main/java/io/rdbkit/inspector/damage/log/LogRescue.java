package io.rdbkit.inspector.damage.log;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.rewrite.CommandCopier;
import io.rdbkit.inspector.check.log.DamagedLog;
import io.rdbkit.inspector.check.log.DamagedLog.LogFile;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.resync.Image;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the whole commands of a damaged log as one sound log. A transaction that damage has broken keeps the commands
 * that are left of it, and is reported. One that the log ends inside never took effect, and is left out.
 */
public final class LogRescue implements DamagedLog.Visitor {
    private static final long NONE = -1;

    private final Image image;
    private final CommandCopier copier;
    private final OutputStream out;
    private final LogFindings findings;
    private final DependentWrites dependents;

    /** The open transaction, which is written when it ends. */
    private final Spool transaction;

    private @Nullable LogFile file;
    private long writeCount;
    private long writeCountBeforeTransaction;
    private long transactionStart = NONE;
    private long lastGapEnd = NONE;
    private long mendedStart = NONE;

    /** Where the commands start that follow a gap with no {@code SELECT} since, and the database that they are given. */
    private long guessStart = NONE;

    private int guessedDatabase;
    private boolean isDatabaseInDoubt;

    private LogRescue(Image image, CommandCopier copier, OutputStream out, LogFindings findings, Spool transaction) {
        this.image = image;
        this.copier = copier;
        this.out = out;
        this.findings = findings;
        this.transaction = transaction;
        dependents = new DependentWrites(findings);
    }

    /**
     * Rescues the commands from the offset where the snapshot ends, and returns how many writes it kept.
     *
     * @param followsLoss whether something of that snapshot was lost
     */
    public static long run(
            Image image, long from, boolean followsLoss, CommandCopier copier, OutputStream out, LogFindings findings)
            throws IOException {
        try (Spool transaction = new Spool()) {
            LogRescue rescue = new LogRescue(image, copier, out, findings, transaction);
            if (followsLoss) {
                rescue.dependents.noteLoss();
            }
            DamagedLog.walk(image, from, rescue);
            copier.report();
            return rescue.writeCount;
        }
    }

    @Override
    public void beginFile(LogFile next) {
        file = next;
        lastGapEnd = NONE;
    }

    @Override
    public void annotation(Spool line, long start, long end, boolean isMended) throws IOException {
        noteMended(isMended, start);
        copier.copyAnnotation(line, output());
    }

    @Override
    public void command(Command command, long start, long end, boolean isMended) throws IOException {
        noteMended(isMended, start);
        switch (command.name()) {
            case "MULTI" -> beginTransaction(command, start);
            case "EXEC" -> endTransaction(command, end);
            case "SELECT" -> {
                endGuess(start);
                copier.copy(command, output());
            }
            default -> write(command, start, end);
        }
    }

    private void write(Command command, long start, long end) throws IOException {
        if (isDatabaseInDoubt && guessStart == NONE) {
            guessStart = start;
            guessedDatabase = command.database();
        }
        copier.copy(command, output());
        writeCount++;
        dependents.add(command, start, end, dependents.hasDoubts() ? place(start) : "");
    }

    private void beginTransaction(Command multi, long start) throws IOException {
        lastGapEnd = NONE;
        if (transactionStart == NONE) {
            transactionStart = start;
            writeCountBeforeTransaction = writeCount;
            copier.copy(multi, transaction);
        }
    }

    private void endTransaction(Command exec, long end) throws IOException {
        if (transactionStart != NONE) {
            copier.copy(exec, transaction);
            flushTransaction();
        } else if (lastGapEnd != NONE) {
            findings.doubtful(lastGapEnd, end, "the end of a transaction whose start is lost" + place(lastGapEnd));
        }
        lastGapEnd = NONE;
    }

    private void closeBrokenTransaction(long end) throws IOException {
        if (transactionStart != NONE) {
            String reason = "the start of a transaction whose rest may be lost" + place(transactionStart);
            findings.doubtful(transactionStart, end, reason);
            CommandCopier.write(transaction, "EXEC");
            flushTransaction();
        }
    }

    private void flushTransaction() throws IOException {
        transaction.writeTo(out);
        transaction.close();
        transactionStart = NONE;
    }

    private OutputStream output() {
        return transactionStart == NONE ? out : transaction;
    }

    @Override
    public void gap(long start, long end, RdbException cause) throws IOException {
        endRun(start);
        closeBrokenTransaction(start);
        lose(start, end, "expected " + cause.expected() + ", found " + cause.found());
        lastGapEnd = end;
        isDatabaseInDoubt = true;
    }

    @Override
    public void endFile(long cutStart) throws IOException {
        LogFile current = requireNonNull(file);
        endRun(cutStart);
        if (current.isLast() && transactionStart != NONE) {
            writeCount = writeCountBeforeTransaction;
            lose(transactionStart, current.end(), "a transaction that the log ends inside");
            return;
        }
        closeBrokenTransaction(cutStart);
        if (cutStart < current.end()) {
            lose(cutStart, current.end(), "a command that is cut short");
        }
    }

    private void lose(long start, long end, String why) throws IOException {
        findings.lost(start, end, "commands" + place(start) + LostCommand.describe(image, start, end) + ": " + why);
        dependents.noteLoss();
    }

    private void endRun(long end) throws IOException {
        noteMended(false, end);
        endGuess(end);
    }

    private void endGuess(long end) throws IOException {
        if (guessStart != NONE) {
            String reason = "put in database " + guessedDatabase + ", though a SELECT may be lost" + place(guessStart);
            findings.doubtful(guessStart, end, reason);
        }
        guessStart = NONE;
        isDatabaseInDoubt = false;
    }

    private void noteMended(boolean isMended, long start) throws IOException {
        if (isMended && mendedStart == NONE) {
            mendedStart = start;
        } else if (!isMended && mendedStart != NONE) {
            findings.mended(mendedStart, start, "line ends put back" + place(mendedStart));
            mendedStart = NONE;
        }
    }

    /** Says where an offset is in its own file, if the log is a folder. */
    private String place(long offset) {
        LogFile current = requireNonNull(file);
        return current.name().isEmpty() ? "" : " (offset " + (offset - current.start()) + " of " + current.name() + ")";
    }
}
