package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.edit.Edits;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.WrittenBy;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.Batch;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes one or more snapshots for a target. Either {@link #convertFile} does it all, or files and single records are
 * added and then {@link #finish()} ends the outputs. Once a loss is met that is not allowed, losses are still counted
 * but nothing more is written, so the outputs never get an end.
 */
public final class Conversion implements Closeable {
    /**
     * How inputs become outputs.
     *
     * @param partCount how many outputs start at once; any other starts when a key is written to it
     * @param isRegrouped whether this is a merge or a split
     */
    public record Grouping(int inputCount, int partCount, boolean isRegrouped) {}

    final Parts parts;
    final Edits edits;

    private final Abilities abilities;
    private final ConvertOptions options;
    private final boolean isRegrouped;
    private final @Nullable KeptCommands commands;
    private final Set<LossKind> allowedLosses;
    private final Losses losses = new Losses();
    private final Tally tally = new Tally();
    private final List<Rewriter> rewriters = new ArrayList<>();
    private @Nullable Rewriter recordRewriter;
    private long bytesRead;
    private boolean trustsNodeCounts;

    /** Starts a snapshot on the stream, which is neither flushed nor closed. */
    public Conversion(Target target, ConvertOptions options, OutputStream out) throws IOException {
        this(target, options, new Grouping(1, 1, false), part -> out);
    }

    public Conversion(Target target, ConvertOptions options, Grouping grouping, PartOpener opener) throws IOException {
        this.options = options;
        abilities = new Abilities(target);
        isRegrouped = grouping.isRegrouped;
        edits = new Edits(options, grouping.inputCount);
        allowedLosses = Edits.allowedLosses(options);
        commands = options.keepsCommands() ? new KeptCommands(abilities, options, isRegrouped) : null;
        parts = new Parts(target.rdbVersion(), grouping.partCount, opener);
    }

    /** The options' target, or else Redis 7.0, or the input's own format if that is newer. */
    public static Target targetFor(ConvertOptions options, FileHeader input) {
        return options.target().isPresent() ? options.target().get() : WrittenBy.defaultTarget(input);
    }

    /** Throws if the heap cannot hold an open output for each of so many databases. */
    public static void checkRoomForParts(int databaseCount) {
        Parts.checkRoomFor(databaseCount);
    }

    /** Throws if the report has a loss that was not allowed. */
    public static void refuseLosses(ConversionReport report) throws DataLossException {
        for (Loss loss : report.losses()) {
            if (!loss.isAllowed()) {
                throw new DataLossException("a snapshot for " + report.target(), report.losses());
            }
        }
    }

    /**
     * Spares huge lists their wait in a temporary file, by writing the input's count of nodes at once. That is nearly
     * always right, and otherwise {@link #addFile} throws {@link NodeCountChanged}.
     */
    public void trustNodeCounts() {
        trustsNodeCounts = true;
    }

    /** Converts one file, just opened, to the one output. It does not look for repeated names. */
    public ConversionReport convertFile(RecordDecoder file) throws IOException {
        addFile(file, 0, false, null);
        return finish();
    }

    /**
     * Adds the records of the input with this number, which was just opened, on several threads.
     *
     * @param dropsRepeats whether the routers leave keys out, even where this is no merge or split
     * @param routers gives each worker a router of its own
     */
    public void addFile(RecordDecoder file, int input, boolean dropsRepeats, @Nullable Supplier<Router> routers)
            throws IOException {
        Plan plan = new Plan(abilities, options, file.header(), isRegrouped || dropsRepeats);
        plan.trustsNodeCounts = trustsNodeCounts;
        retireRewriters();
        ParallelScan.run(
                file,
                options.threads(),
                batch -> newRewriter(plan, input, batch, routers == null ? null : routers.get()));
        retireRewriters();
        Ending ending;
        if (commands == null) {
            ending = file.readTrailer(OutputStream.nullOutputStream());
            losses.addTrailer(ending);
        } else {
            ending = commands.read(file, tally, losses);
        }
        bytesRead += ending.snapshotByteCount() + ending.trailerByteCount();
        tally.noteEnding(file);
    }

    /**
     * Adds the current record, whose value is unread, to the first output. A key goes to the decoder's database, in
     * any order. An exception leaves the output unusable, so check a suspect record first.
     *
     * @return whether a key was written. The decoder then shows its name and database as edited, and it is for the
     *     caller to see that those do not repeat
     */
    public boolean addRecord(RecordDecoder record) throws IOException {
        if (recordRewriter == null) {
            recordRewriter = newRewriter(new Plan(abilities, options, record.header(), true), 0, null, null);
        }
        return recordRewriter.rewrite(record);
    }

    /** Counts input that single records were made from. */
    public void countBytesRead(long byteCount) {
        bytesRead += byteCount;
    }

    /** The losses so far, for a caller to add its own. */
    public Losses losses() {
        return losses;
    }

    /** What has been noted so far, for a caller to add to between files or in a batch's turn. */
    public Tally tally() {
        return tally;
    }

    /** The finished conversion's report, with the keys and bytes written to each output alone. */
    public SortedMap<Integer, ConversionReport> reportsByPart(ConversionReport whole) {
        SortedMap<Integer, ConversionReport> reports = new TreeMap<>();
        parts.byNumber()
                .forEach((number, part) ->
                        reports.put(number, FinishedReport.ofPart(whole, part.keyCount, part.size())));
        return reports;
    }

    /** Ends the outputs, unless a loss was not allowed. Follow with {@link #refuseLosses}. */
    public ConversionReport finish() throws IOException {
        retireRewriters();
        addLosses(new Losses());
        parts.writeEnds();
        if (commands != null) {
            commands.writeTo(parts.get(0));
        }
        long bytesWritten = 0;
        for (Part part : parts.byNumber().values()) {
            part.flush();
            bytesWritten += part.size();
        }
        if (2 * tally.expiredKeysWritten > tally.keysWritten) {
            tally.note(Note.MOSTLY_EXPIRED, tally.expiredKeysWritten);
        }
        edits.noteUnused(tally);
        return new FinishedReport(
                abilities.target(),
                tally.keysRead,
                tally.keysWritten,
                bytesRead,
                bytesWritten,
                tally.reencodings(),
                losses.toList(allowedLosses),
                tally.remarks());
    }

    private Rewriter newRewriter(Plan plan, int input, @Nullable Batch batch, @Nullable Router router) {
        Rewriter rewriter = new Rewriter(this, plan, input, batch, router);
        rewriters.add(rewriter);
        return rewriter;
    }

    private void retireRewriters() throws IOException {
        if (recordRewriter != null) {
            recordRewriter.commit();
            recordRewriter = null;
        }
        for (Rewriter rewriter : rewriters) {
            tally.add(rewriter.tally);
        }
        closeRewriters();
    }

    void addLosses(Losses more) {
        more.moveTo(losses);
        if (!losses.areWithin(allowedLosses)) {
            parts.abandon();
        }
    }

    @Override
    public void close() throws IOException {
        try (parts;
                commands) {
            closeRewriters();
        }
    }

    private void closeRewriters() throws IOException {
        for (Rewriter rewriter : rewriters) {
            rewriter.close();
        }
        rewriters.clear();
    }
}
