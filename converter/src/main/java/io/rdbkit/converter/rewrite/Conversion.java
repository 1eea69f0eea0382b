package io.rdbkit.converter.rewrite;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.DuplicatePolicy;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Reencoding;
import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.Batch;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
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
    private static final int DEFAULT_VERSION = 10;

    private record Report(
            @Override Target target,
            @Override long keysRead,
            @Override long keysWritten,
            @Override long bytesRead,
            @Override long bytesWritten,
            @Override List<Reencoding> reencodings,
            @Override List<Loss> losses,
            @Override List<Remark> remarks)
            implements ConversionReport {}

    final Parts parts;
    private final Abilities abilities;
    private final ConvertOptions options;
    private final Set<LossKind> allowedLosses;
    private final Losses losses = new Losses();
    private final Tally tally = new Tally();
    private final List<Rewriter> rewriters = new ArrayList<>();
    private @Nullable Rewriter recordRewriter;
    private long bytesRead;

    /** Starts a snapshot on the stream, which is neither flushed nor closed. */
    public Conversion(Target target, ConvertOptions options, OutputStream out) throws IOException {
        this(target, options, 1, part -> out);
    }

    /** Starts the outputs numbered from 0 up to {@code partCount}. Any other starts when a key is written to it. */
    public Conversion(Target target, ConvertOptions options, int partCount, PartOpener opener) throws IOException {
        this.abilities = new Abilities(target);
        this.options = options;
        allowedLosses = new HashSet<>(options.allowedLosses());
        // Allowing this loss would not say which of two to keep, so only the policy does.
        allowedLosses.removeIf(LossKind::isDuplicate);
        for (LossKind kind : LossKind.values()) {
            if (kind.isDuplicate() && options.duplicatePolicy() != DuplicatePolicy.STOP) {
                allowedLosses.add(kind);
            }
        }
        parts = new Parts(target.rdbVersion(), partCount, opener);
    }

    /** The options' target, or else Redis 7.0, or the input's own format if that is newer. */
    public static Target targetFor(ConvertOptions options, FileHeader input) {
        if (options.target().isPresent()) {
            return options.target().get();
        }
        String release = input.aux().getOrDefault(input.dialect() == Dialect.VALKEY ? "valkey-ver" : "redis-ver", "");
        Target best = null;
        int bestFit = -1;
        for (Target target : Target.all()) {
            boolean sameFamily = (target.dialect() == Dialect.VALKEY) == (input.dialect() == Dialect.VALKEY);
            boolean sameRelease = Abilities.isRelease(target, release);
            int fit = !sameFamily ? 0 : sameRelease ? 2 : 1;
            if (target.rdbVersion() == Math.max(input.version(), DEFAULT_VERSION) && fit > bestFit) {
                best = target;
                bestFit = fit;
            }
        }
        return requireNonNull(best);
    }

    /** Throws if the report has a loss that was not allowed. */
    public static void refuseLosses(ConversionReport report) throws DataLossException {
        for (Loss loss : report.losses()) {
            if (!loss.isAllowed()) {
                throw new DataLossException("a snapshot for " + report.target(), report.losses());
            }
        }
    }

    /** Converts one file, just opened, to the one output, with any commands after it that are to be kept. */
    public ConversionReport convertFile(RecordDecoder file) throws IOException {
        Plan plan = new Plan(abilities, options, file.header(), false);
        if (!options.keepsCommands()) {
            scan(file, plan, null);
            addTrailer(file);
            return finish();
        }
        checkCommandsCanBeKept(plan);
        scan(file, plan, null);
        Part part = parts.get(0);
        // The commands go after the end, and what else may follow the snapshot decides whether there is to be one.
        try (Spool commands = new Spool()) {
            Ending ending = noteEnding(file, commands);
            if (ending.trailer() == Ending.Trailer.UNKNOWN) {
                losses.addTrailer(ending);
            }
            tally.note(Note.COMMANDS_KEPT, ending.commandCount());
            if (ending.commandCount() > 0 && !abilities.knowsCommandsOf(file.header())) {
                losses.add(LossKind.NEWER_COMMANDS, ending.commandCount());
            }
            writeEnds();
            commands.writeTo(new BulkOutputStream() {
                @Override
                public void write(byte[] bytes, int offset, int length) throws IOException {
                    part.writeUnsummed(bytes, offset, length);
                }
            });
        }
        return report();
    }

    private void checkCommandsCanBeKept(Plan plan) {
        if (!abilities.has(Feature.SNAPSHOT_PREAMBLE)) {
            throw new UsageException(
                    "commands cannot be kept for " + abilities.target()
                            + ", whose append-only files cannot start with a snapshot. Load the input in a server, run SAVE, and convert that.");
        }
        if (plan.reshapes) {
            throw new UsageException(
                    "commands are copied unchanged, so they cannot be kept while keys are filtered, moved, split, merged or given other expiries. Load the input in a server, run SAVE, and convert that.");
        }
    }

    /** Adds the records of a file that was just opened, on several threads, each with a router of its own. */
    public void addFile(RecordDecoder file, Supplier<? extends Router> routers) throws IOException {
        Plan plan = new Plan(abilities, options, file.header(), true);
        if (options.keepsCommands()) {
            checkCommandsCanBeKept(plan);
        }
        scan(file, plan, routers);
        addTrailer(file);
    }

    /**
     * Adds the current record, whose value is unread, to the first output. A key goes to the decoder's database, in
     * any order. An exception leaves the output unusable, so check a suspect record first.
     */
    public void addRecord(RecordDecoder record) throws IOException {
        if (recordRewriter == null) {
            recordRewriter = newRewriter(new Plan(abilities, options, record.header(), true), null, null);
        }
        recordRewriter.rewrite(record);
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
                .forEach((number, part) -> reports.put(
                        number,
                        new Report(
                                whole.target(),
                                whole.keysRead(),
                                part.keyCount,
                                whole.bytesRead(),
                                part.size(),
                                whole.reencodings(),
                                whole.losses(),
                                whole.remarks())));
        return reports;
    }

    /** Ends the outputs, unless a loss was not allowed. Follow with {@link #refuseLosses}. */
    public ConversionReport finish() throws IOException {
        writeEnds();
        return report();
    }

    private void scan(RecordDecoder file, Plan plan, @Nullable Supplier<? extends Router> routers) throws IOException {
        retireRewriters();
        ParallelScan.run(
                file, options.threads(), batch -> newRewriter(plan, batch, routers == null ? null : routers.get()));
        retireRewriters();
    }

    private Rewriter newRewriter(Plan plan, @Nullable Batch batch, @Nullable Router router) {
        Rewriter rewriter = new Rewriter(this, plan, batch, router);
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

    private void addTrailer(RecordDecoder file) throws IOException {
        losses.addTrailer(noteEnding(file, OutputStream.nullOutputStream()));
    }

    private Ending noteEnding(RecordDecoder file, OutputStream commands) throws IOException {
        Ending ending = file.readTrailer(commands);
        bytesRead += ending.snapshotByteCount() + ending.trailerByteCount();
        tally.noteEnding(file);
        return ending;
    }

    private void writeEnds() throws IOException {
        retireRewriters();
        addLosses(new Losses());
        parts.writeEnds();
    }

    private ConversionReport report() throws IOException {
        long bytesWritten = 0;
        for (Part part : parts.byNumber().values()) {
            part.flush();
            bytesWritten += part.size();
        }
        if (2 * tally.expiredKeysWritten > tally.keysWritten) {
            tally.note(Note.MOSTLY_EXPIRED, tally.expiredKeysWritten);
        }
        for (String name : options.droppedModules()) {
            if (!name.equals(ConvertOptions.ALL_MODULES)
                    && !tally.names(Note.DROPPED_MODULES).contains(name)) {
                tally.note(Note.MODULE_NOT_FOUND, Bytes.of(name).toString());
            }
        }
        return new Report(
                abilities.target(),
                tally.keysRead,
                tally.keysWritten,
                bytesRead,
                bytesWritten,
                tally.reencodings(),
                losses.toList(allowedLosses),
                tally.remarks());
    }

    @Override
    public void close() throws IOException {
        try (parts) {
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
