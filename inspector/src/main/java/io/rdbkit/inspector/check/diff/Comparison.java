package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Remark;
import io.rdbkit.converter.report.Repeats;
import io.rdbkit.converter.spill.EntrySorter;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.spill.NameLog;
import io.rdbkit.inspector.DiffOptions;
import io.rdbkit.inspector.DiffReport;
import io.rdbkit.inspector.Difference;
import io.rdbkit.inspector.Difference.Kind;
import io.rdbkit.inspector.Difference.Subject;
import io.rdbkit.inspector.Listener;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/** One comparison: summarises each file, joins the summaries, looks into the changed values, and lists the result. */
public final class Comparison implements Closeable {
    /** The changes within this many values are explained, which bounds the memory that they take. */
    private static final int MAX_EXPLAINED = 1000;

    private record Report(
            @Override long keysBefore,
            @Override long keysAfter,
            @Override long added,
            @Override long removed,
            @Override long changed,
            @Override List<Remark> remarks)
            implements DiffReport {}

    private final List<Side> firstFiles;
    private final List<Side> secondFiles;

    /** Each file, by where its summaries start in the log. */
    private final TreeMap<Long, Side> files = new TreeMap<>();

    private final DiffOptions options;
    private final KeyedHash hash = KeyedHash.withRandomKey();
    private final NameLog log = new NameLog(RecordSummary.NUMBER_COUNT);
    private final Join join;
    private final Set<Remark> remarks = new LinkedHashSet<>();

    // Both are by the position in the log.
    private final Map<Long, InnerChanges> explained = new LinkedHashMap<>();
    private final Map<Long, Preview> previews = new HashMap<>();

    private long unexplainedCount;
    private long added;
    private long removed;
    private long changed;

    private Comparison(List<Side> before, List<Side> after, DiffOptions options) {
        firstFiles = before;
        secondFiles = after;
        this.options = options;
        join = new Join((int) Math.min(MAX_EXPLAINED, options.limit()));
    }

    public static DiffReport run(Side before, Side after, DiffOptions options, Listener<Difference> listener)
            throws IOException {
        return run(List.of(before), List.of(after), options, listener);
    }

    /** Compares the data of some files together with that of others. Values are looked into only for one of each. */
    public static DiffReport run(
            List<Side> before, List<Side> after, DiffOptions options, Listener<Difference> listener)
            throws IOException {
        try (Comparison comparison = new Comparison(before, after, options)) {
            return comparison.run(listener);
        }
    }

    private DiffReport run(Listener<Difference> listener) throws IOException {
        long keysBefore;
        long keysAfter;
        // Both are opened first, so that a misspelt second name is not found out minutes later.
        try (RecordDecoder first = RecordDecoder.open(firstFiles.get(0).source());
                RecordDecoder second = RecordDecoder.open(secondFiles.get(0).source())) {
            keysBefore = summarise(firstFiles, first);
            join.beginSecondSideAt(log.size());
            keysAfter = summarise(secondFiles, second);
        }
        join.run();
        refuseRepeats();
        if (firstFiles.size() == 1 && secondFiles.size() == 1) {
            explain(firstFiles.get(0), secondFiles.get(0));
        }
        list(listener);
        return new Report(keysBefore, keysAfter, added, removed, changed, List.copyOf(remarks));
    }

    /** Returns the number of keys in the files, of which the first is open already. */
    private long summarise(List<Side> sides, RecordDecoder first) throws IOException {
        long keyCount = summarise(first, sides.get(0));
        for (Side side : sides.subList(1, sides.size())) {
            try (RecordDecoder file = RecordDecoder.open(side.source())) {
                keyCount += summarise(file, side);
            }
        }
        return keyCount;
    }

    private long summarise(RecordDecoder file, Side side) throws IOException {
        files.put(log.size(), side);
        List<Summariser> workers = new ArrayList<>();
        Function<NameLog.Writer, Summariser> newWorker = names -> {
            workers.add(new JoinSummariser(side.view(), join, hash.fork(), names));
            return workers.get(workers.size() - 1);
        };
        try (Spool commands = new Spool()) {
            ParallelScan.run(file, options.threads(), batch -> newWorker.apply(log.newWriter(batch)));
            Ending ending = file.readTrailer(commands);
            if (ending.commandCount() > 0 && side.view().includes(LossKind.LATER_COMMANDS)) {
                Summariser last = newWorker.apply(log.newWriter());
                last.addCommands(commands, ending);
                last.commit();
            }
            noteEnding(file, ending);
        } catch (RdbException e) {
            throw e.inSource(file.sourceName());
        } finally {
            for (Summariser worker : workers) {
                worker.close();
            }
        }
        return workers.stream().mapToLong(worker -> worker.keyCount).sum();
    }

    private void noteEnding(RecordDecoder file, Ending ending) {
        if (ending.commandCount() > 0) {
            remarks.add(DiffNote.LATER_COMMANDS.toRemark(ending.commandCount(), file.sourceName()));
        } else if (ending.trailer() == Ending.Trailer.UNKNOWN) {
            remarks.add(DiffNote.TRAILING_BYTES.toRemark(ending.trailerByteCount(), file.sourceName()));
        }
        if (file.isLoneAppendOnlyBase()) {
            remarks.add(DiffNote.BASE_FILE_ONLY.toRemark(1, file.sourceName()));
        }
    }

    private void refuseRepeats() throws IOException {
        if (join.repeat != Long.MAX_VALUE) {
            RecordSummary repeat = RecordSummary.read(log, join.repeat);
            Side side = files.floorEntry(join.repeat).getValue();
            long original = RecordSummary.read(log, join.repeated).offset();
            throw Repeats.describe(repeat.database(), repeat.name(), repeat.offset(), original)
                    .inSource(side.source().name());
        }
    }

    /** What changed within the first few values, and what the first few added and removed keys hold. */
    private void explain(Side before, Side after) throws IOException {
        SortedMap<Long, Items> wordingBefore = new TreeMap<>();
        SortedMap<Long, Items> wordingAfter = new TreeMap<>();
        for (long position : join.unpaired) {
            RecordSummary summary = RecordSummary.read(log, position);
            boolean isAdded = join.isOnSecondSide(position);
            if (summary.subject() == Subject.KEY
                    && (isAdded ? after : before).source().canBeReadAgain()) {
                Preview preview = new Preview();
                previews.put(position, preview);
                (isAdded ? wordingAfter : wordingBefore).put(summary.offset(), preview);
            }
        }
        findInnerChanges(before, after);
        for (InnerChanges value : explained.values()) {
            wordingBefore.put(value.before.offset(), value.wording(false));
            wordingAfter.put(value.after.offset(), value.wording(true));
        }
        before.walk(wordingBefore, hash);
        after.walk(wordingAfter, hash);
    }

    private void findInnerChanges(Side before, Side after) throws IOException {
        for (Map.Entry<Long, Long> pair : join.changedValues.entrySet()) {
            RecordSummary first = RecordSummary.read(log, pair.getKey());
            RecordSummary second = RecordSummary.read(log, pair.getValue());
            if (first.type() == second.type()
                    && (first.subject() == Subject.KEY || first.subject() == Subject.FUNCTION)) {
                explained.put(pair.getKey(), new InnerChanges(first, second));
            }
        }
        for (Side side : List.of(before, after)) {
            if (!explained.isEmpty() && !side.source().canBeReadAgain()) {
                remarks.add(DiffNote.READ_ONLY_ONCE.toRemark(
                        explained.size(), side.source().name()));
                explained.clear();
            }
        }
        if (!explained.isEmpty()) {
            new ChangeFinder(List.copyOf(explained.values()), hash).run(before, after);
        }
    }

    /** Keys with only another expiry come last, since a busy cache has thousands that would hide the rest. */
    private void list(Listener<Difference> listener) throws IOException {
        EntrySorter found = join.differences;
        try (EntrySorter refreshed = new EntrySorter(2, 1 << 20)) {
            for (boolean hasMore = found.next(); hasMore; ) {
                long position = found.get(0);
                long partner = found.get(1);
                boolean valueDiffers = false;
                for (; hasMore && found.get(0) == position; hasMore = found.next()) {
                    valueDiffers |= found.get(2) != 0;
                }
                if (partner != Join.NONE && !valueDiffers) {
                    refreshed.add(position, partner);
                } else {
                    list(position, partner, valueDiffers, listener);
                }
            }
            while (refreshed.next()) {
                list(refreshed.get(0), refreshed.get(1), false, listener);
            }
        }
        if (unexplainedCount > 0) {
            remarks.add(DiffNote.UNEXPLAINED_VALUES.toRemark(unexplainedCount, Integer.toString(MAX_EXPLAINED)));
        }
    }

    private void list(long position, long partner, boolean valueDiffers, Listener<Difference> listener)
            throws IOException {
        boolean isListed = added + removed + changed < options.limit();
        Kind kind = count(position, partner);
        if (!isListed) {
            return;
        }
        RecordSummary summary = RecordSummary.read(log, position);
        if (kind != Kind.CHANGED) {
            Preview preview = previews.get(position);
            listener.accept(
                    preview == null ? new Listed(kind, summary, List.of(), 0) : preview.toListed(kind, summary));
            return;
        }
        if (valueDiffers && position > join.changedValues.lastKey()) {
            unexplainedCount++;
        }
        listener.accept(
                Listed.changed(summary, RecordSummary.read(log, partner), valueDiffers, explained.get(position)));
    }

    private Kind count(long position, long partner) {
        if (partner != Join.NONE) {
            changed++;
            return Kind.CHANGED;
        }
        if (join.isOnSecondSide(position)) {
            added++;
            return Kind.ADDED;
        }
        removed++;
        return Kind.REMOVED;
    }

    @Override
    public void close() throws IOException {
        try (log) {
            join.close();
        }
    }
}
