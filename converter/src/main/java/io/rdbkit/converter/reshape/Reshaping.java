package io.rdbkit.converter.reshape;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DuplicatePolicy;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.converter.rewrite.PartOpener;
import io.rdbkit.converter.rewrite.Router;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * A split, a merge, or a conversion that joins databases. Repeated keys are rare, so the first pass writes every key
 * and collects their hashes. Only if some repeat does a second pass write the outputs again without them, or name them.
 */
public final class Reshaping implements Closeable {
    /** The report of the whole, and of each part by its number. */
    public record Result(ConversionReport total, SortedMap<Integer, ConversionReport> parts) {}

    private final Inputs inputs;
    private final @Nullable Division division;
    private final ConvertOptions options;
    private final Outputs outputs;
    private final @Nullable MergedRecords merged;
    private final int[] joinedDatabases;
    private final Repeats repeats = new Repeats();
    private boolean isSecondPass;

    private Reshaping(
            List<Source> sources,
            boolean merges,
            @Nullable Division division,
            ConvertOptions options,
            Outputs outputs) {
        inputs = new Inputs(sources);
        merged = merges ? new MergedRecords() : null;
        joinedDatabases = joinedDatabases(options.movedDatabases());
        this.division = division;
        this.options = options;
        this.outputs = outputs;
    }

    /** Whether the options send the keys of two databases to one. */
    public static boolean mayRepeatKeys(ConvertOptions options) {
        return !options.movedDatabases().isEmpty() && joinedDatabases(options.movedDatabases()).length > 0;
    }

    private static int[] joinedDatabases(Map<Integer, Integer> moves) {
        return moves.values().stream()
                .filter(to -> !moves.containsKey(to) || Collections.frequency(moves.values(), to) > 1)
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
    }

    public static ConversionReport convert(Source input, ConvertOptions options, Outputs outputs) throws IOException {
        try (Reshaping reshaping = new Reshaping(List.of(input), false, null, options, outputs)) {
            return reshaping.run().total();
        }
    }

    public static Result split(Source input, Division division, ConvertOptions options, Outputs outputs)
            throws IOException {
        try (Reshaping reshaping = new Reshaping(List.of(input), false, division, options, outputs)) {
            return reshaping.run();
        }
    }

    public static ConversionReport merge(List<Source> inputs, ConvertOptions options, Outputs outputs)
            throws IOException {
        if (inputs.isEmpty()) {
            throw new UsageException("a merge needs at least one input.");
        }
        try (Reshaping reshaping = new Reshaping(inputs, true, null, options, outputs)) {
            return reshaping.run().total();
        }
    }

    private Result run() throws IOException {
        if (merged == null && joinedDatabases.length == 0) {
            try (RecordDecoder file = inputs.open(0);
                    Conversion conversion = start(Conversion.targetFor(options, file.header()), outputs)) {
                add(file, 0, conversion);
                return finish(conversion);
            }
        }
        boolean stops = options.duplicatePolicy() == DuplicatePolicy.STOP;
        boolean keepsLast = options.duplicatePolicy() == DuplicatePolicy.LAST;
        boolean writesAtOnce = outputs.canRestart() || stops;
        inputs.prepareForRereading();
        Target target = CommonTarget.of(inputs, options);
        long keysMet;
        try (Conversion first = start(target, writesAtOnce ? outputs : Outputs.NONE)) {
            addAll(first);
            repeats.resolve(keepsLast);
            if (writesAtOnce && repeats.count() == 0 && !(keepsLast && merged != null && merged.lastDiffers())) {
                return finish(first);
            }
            keysMet = first.tally().keysWritten();
        }
        isSecondPass = true;
        if (merged != null) {
            merged.beginSecondPass(keepsLast);
        }
        if (writesAtOnce) {
            outputs.restart();
        }
        try (Conversion second = start(target, stops ? Outputs.NONE : outputs)) {
            addAll(second);
            inputs.checkUnchanged();
            if (second.tally().keysWritten() != keysMet - repeats.count()) {
                throw new UsageException("a second reading gave other keys. A filter must answer alike each time.");
            }
            return finish(second);
        }
    }

    private Conversion start(Target target, PartOpener opener) throws IOException {
        return new Conversion(target, options, division == null ? 1 : division.fixedCount(), opener);
    }

    private void addAll(Conversion conversion) throws IOException {
        long start = 0;
        for (int i = 0; i < inputs.count(); i++) {
            try (RecordDecoder file = inputs.open(i)) {
                add(file, start, conversion);
                start += file.ending().snapshotByteCount();
            }
        }
    }

    private void add(RecordDecoder file, long start, Conversion conversion) throws IOException {
        try {
            conversion.addFile(file, () -> new Worker(start, conversion.tally()));
        } catch (UsageException e) {
            throw inputs.count() == 1 ? e : new UsageException(file.sourceName() + ": " + e.getMessage(), e);
        }
    }

    private Result finish(Conversion conversion) throws IOException {
        outputs.remark(conversion.tally());
        ConversionReport total = conversion.finish();
        return new Result(total, conversion.reportsByPart(total));
    }

    @Override
    public void close() throws IOException {
        try (inputs) {
            repeats.close();
        }
    }

    private final class Worker implements Router {
        private final long inputStart;
        private final Tally tally;
        private final Repeats.Collector collector = repeats.new Collector();
        private Repeats.@Nullable Cursor losers;

        Worker(long inputStart, Tally tally) {
            this.inputStart = inputStart;
            this.tally = tally;
        }

        @Override
        public int route(RecordDecoder key, int database, Losses losses) throws IOException {
            if (isSecondPass) {
                if (losers == null) {
                    losers = repeats.new Cursor(inputStart);
                }
                if (losers.givesWay(inputStart + key.offset())) {
                    losses.add(LossKind.DUPLICATE_KEYS, key.key());
                    return NO_PART;
                }
            }
            return division == null ? 0 : division.partOf(key, database, losses);
        }

        @Override
        public void wrote(RecordDecoder key, int database) throws IOException {
            if (!isSecondPass && (merged != null || Arrays.binarySearch(joinedDatabases, database) >= 0)) {
                collector.add(key.key(), database, inputStart + key.offset());
            }
        }

        @Override
        public Placement place(RecordDecoder record, Spool rewritten, Losses losses) throws IOException {
            // The record would hide its slots' keys wherever it went, those of the slots' real owner too.
            if (record.kind() == RecordKind.SLOT_IMPORT && (inputs.count() > 1 || division instanceof SlotDivision)) {
                losses.add(LossKind.SLOT_IMPORTS, 1);
                return Placement.NOWHERE;
            }
            return merged == null ? Placement.HERE : merged.place(record, rewritten, inputStart == 0, losses, tally);
        }

        @Override
        public void commit() throws IOException {
            collector.commit();
        }
    }
}
