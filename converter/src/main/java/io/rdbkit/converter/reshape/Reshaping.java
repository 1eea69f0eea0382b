package io.rdbkit.converter.reshape;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DuplicatePolicy;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.edit.Collisions;
import io.rdbkit.converter.edit.Edits;
import io.rdbkit.converter.edit.RereadableInputs;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.converter.rewrite.PartOpener;
import io.rdbkit.converter.rewrite.Router;
import io.rdbkit.converter.spill.Places;
import io.rdbkit.converter.spill.RepeatFinder;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * A split, a merge, or a conversion in which names may repeat. Repeated keys are rare, so the first pass writes every key
 * and collects their hashes. Only if some repeat does a second pass write the outputs again without them, or name them.
 */
public final class Reshaping implements Closeable {
    /** The report of the whole, and of each part by its number. */
    public record Result(ConversionReport total, SortedMap<Integer, ConversionReport> parts) {}

    private final RereadableInputs inputs;
    private final boolean merges;
    private final @Nullable Division division;
    private final ConvertOptions options;
    private final Outputs outputs;
    private final boolean looksForRepeats;
    private final Collisions collisions;
    private final @Nullable MergedRecords merged;
    private final @Nullable SlotCoverage coverage;

    // A key is known by its place: its offset, plus the sizes of the inputs before its own.
    private final RepeatFinder repeats = new RepeatFinder();
    private final Places losers = new Places();
    private boolean isSecondPass;

    private Reshaping(
            List<Source> sources,
            boolean merges,
            @Nullable Division division,
            ConvertOptions options,
            Outputs outputs) {
        inputs = new RereadableInputs(sources, options);
        looksForRepeats = merges || Edits.looksForRepeats(options);
        collisions = new Collisions(options);
        merged = merges || options.hasDuplicatePolicy() ? new MergedRecords() : null;
        coverage = sources.size() > 1 ? new SlotCoverage() : null;
        this.merges = merges;
        this.division = division;
        this.options = options;
        this.outputs = outputs;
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
        if (!looksForRepeats) {
            try (RecordDecoder file = inputs.open(0);
                    Conversion conversion = start(Conversion.targetFor(options, file.header()), outputs)) {
                add(file, 0, 0, conversion);
                return finish(conversion);
            }
        }
        boolean stops = options.duplicatePolicy() == DuplicatePolicy.STOP;
        boolean keepsLast = options.duplicatePolicy() == DuplicatePolicy.LAST;
        boolean writesAtOnce = outputs.canRestart() || stops;
        inputs.prepareForRereading();
        Target target = CommonTarget.of(inputs, options);
        long keysMet;
        try (Conversion first = start(target, writesAtOnce ? outputs : Outputs.none())) {
            addAll(first);
            repeats.losers(keepsLast, losers);
            boolean choosesOthers = keepsLast && merged != null && merged.preferLast();
            if (writesAtOnce && losers.count() == 0 && !choosesOthers) {
                return finish(first);
            }
            keysMet = first.tally().keysWritten();
        }
        isSecondPass = true;
        if (merged != null) {
            merged.beginSecondPass();
        }
        if (writesAtOnce) {
            outputs.restart();
        }
        try (Conversion second = start(target, stops ? Outputs.none() : outputs)) {
            addAll(second);
            inputs.checkUnchanged();
            if (second.tally().keysWritten() != keysMet - losers.count()) {
                throw new UsageException(
                        "a second reading gave other keys. A filter or a transform must do the same each time.");
            }
            return finish(second);
        }
    }

    private Conversion start(Target target, PartOpener opener) throws IOException {
        Conversion.Grouping grouping = division == null
                ? new Conversion.Grouping(inputs.count(), 1, merges)
                : new Conversion.Grouping(1, division.fixedCount(), true);
        return new Conversion(target, options, grouping, opener);
    }

    private void addAll(Conversion conversion) throws IOException {
        long start = 0;
        for (int i = 0; i < inputs.count(); i++) {
            try (RecordDecoder file = inputs.open(i)) {
                add(file, i, start, conversion);
                start += file.ending().snapshotByteCount();
            }
        }
    }

    private void add(RecordDecoder file, int input, long start, Conversion conversion) throws IOException {
        try {
            conversion.addFile(file, input, losers.count() > 0, () -> new Worker(input, start, conversion.tally()));
        } catch (UsageException e) {
            throw inputs.count() == 1 ? e : new UsageException(file.sourceName() + ": " + e.getMessage(), e);
        }
    }

    private Result finish(Conversion conversion) throws IOException {
        outputs.remark(conversion.tally());
        if (coverage != null) {
            coverage.remark(conversion.tally());
        }
        ConversionReport total = conversion.finish();
        return new Result(total, conversion.reportsByPart(total));
    }

    @Override
    public void close() throws IOException {
        try (inputs;
                losers) {
            repeats.close();
        }
    }

    private final class Worker implements Router {
        private final int input;
        private final long inputStart;
        private final Tally tally;
        private final RepeatFinder.Collector names = repeats.new Collector();
        private final SlotCoverage.@Nullable Collector slots = coverage == null ? null : coverage.new Collector();
        private Places.@Nullable Cursor ownLosers;

        Worker(int input, long inputStart, Tally tally) {
            this.input = input;
            this.inputStart = inputStart;
            this.tally = tally;
        }

        @Override
        public void meet(KeyHeader key) {
            if (slots != null) {
                slots.add(key);
            }
        }

        @Override
        public int route(RecordDecoder key, Losses losses) throws IOException {
            if (isSecondPass) {
                if (ownLosers == null) {
                    ownLosers = losers.new Cursor(inputStart);
                }
                if (ownLosers.contains(inputStart + key.offset())) {
                    losses.add(LossKind.DUPLICATE_KEYS, key.key());
                    return NO_PART;
                }
            }
            return division == null ? 0 : division.partOf(key, losses);
        }

        @Override
        public void wrote(RecordDecoder key) throws IOException {
            if (looksForRepeats && !isSecondPass && (merges || collisions.mayRepeat(key))) {
                names.begin().add(key.database()).add(key.key());
                names.end(inputStart + key.offset());
            }
        }

        @Override
        public Placement place(RecordDecoder record, Spool rewritten, Losses losses) throws IOException {
            // The record would hide its slots' keys wherever it went, those of the slots' real owner too.
            if (record.kind() == RecordKind.SLOT_IMPORT && (inputs.count() > 1 || division instanceof SlotDivision)) {
                losses.add(LossKind.SLOT_IMPORTS, 1);
                return Placement.NOWHERE;
            }
            return merged == null ? Placement.HERE : merged.place(record, rewritten, input == 0, losses, tally);
        }

        @Override
        public void commit() throws IOException {
            names.commit(0);
            if (slots != null) {
                slots.commit(input);
            }
        }
    }
}
