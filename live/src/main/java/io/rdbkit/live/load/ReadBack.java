package io.rdbkit.live.load;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.inspector.DiffOptions;
import io.rdbkit.inspector.Difference;
import io.rdbkit.inspector.check.diff.Comparison;
import io.rdbkit.inspector.check.diff.Expectation;
import io.rdbkit.inspector.check.diff.Timing;
import io.rdbkit.live.read.KeyReader;
import io.rdbkit.live.read.SnapshotBuilder;
import io.rdbkit.live.topology.Session;
import io.rdbkit.reader.ProgressListener;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.SpillFile;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The check after a load: reads the staged keys back by name, and compares. The server's other keys are none of its
 * business, so restoring three keys to a large server costs three reads.
 */
final class ReadBack {
    private static final int LISTED_DIFFERENCES = 10;

    private final LoadContext load;
    private final LoadPlan plan;
    private final ProgressListener progress;

    ReadBack(LoadContext load, LoadPlan plan, ProgressListener progress) {
        this.load = load;
        this.plan = plan;
        this.progress = progress;
    }

    /** Compares with the input itself, and not with its staged form, so that the conversion is checked too. */
    void run(Source input, ConvertOptions conversion) throws IOException {
        try (SpillFile readBack = new SpillFile()) {
            boolean hasExactExpiries = readKeys(readBack);
            load.account().tally.note(LoadNote.EXPIRIES_UNCHECKED, hasExactExpiries ? 0 : 1);
            DiffOptions options = DiffOptions.defaults()
                    .withLimit(Long.MAX_VALUE)
                    .withThreads(load.options().conversion().threads());
            Timing timing = new Timing(load.topology().nowMillis(), hasExactExpiries);
            // Libraries are checked on each master instead.
            Set<LossKind> unseen = EnumSet.of(LossKind.FUNCTIONS);
            load.account().losses.forEach(loss -> unseen.add(loss.kind()));
            Expectation expected = new Expectation(conversion, load.intake().target(), unseen, List.of(), timing);
            Comparison.run(
                    expected.inputs(List.of(stoppable(input))).get(0),
                    expected.output(stoppable(Source.of(readBack::open, load.serverName())), 0),
                    options,
                    this::take);
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    /** A comparison has no signal of its own, but tells how far it has read. */
    private Source stoppable(Source source) {
        return source.withProgress((bytesRead, byteCount) -> {
            source.progress().ifPresent(listener -> listener.onProgress(bytesRead, byteCount));
            try {
                load.checkSignal();
            } catch (Stop stop) {
                throw new UncheckedIOException(stop);
            }
        });
    }

    /** A module may store the same value in another way each time, and only the module could tell. */
    private void take(Difference difference) {
        boolean isOnlyModuleData = difference.kind() == Difference.Kind.CHANGED
                && difference.type().equals(Optional.of(ValueType.MODULE))
                && difference.changes().stream()
                        .noneMatch(change -> List.of("expiry", "type").contains(change.part()));
        if (isOnlyModuleData) {
            load.account().tally.note(LoadNote.MODULE_VALUES_UNCHECKED, 1);
        } else if (load.account().differenceCount++ < LISTED_DIFFERENCES) {
            load.account().differences.add(difference);
        }
    }

    /** Returns whether the expiries were read exactly. */
    private boolean readKeys(SpillFile out) throws IOException {
        Target newest = load.topology().masters().stream()
                .flatMap(master -> load.topology().factsOf(master).target().stream())
                .max(Comparator.comparingInt(Target::rdbVersion))
                .orElse(load.intake().target());
        try (RecordDecoder file = load.staged().open();
                Session session = new Session(load.topology());
                SnapshotBuilder snapshot = new SnapshotBuilder(newest, out);
                KeyReader reader = new KeyReader(load.topology(), session, snapshot, new Tally())) {
            List<byte[]> names = new ArrayList<>();
            int database = 0;
            while (file.next()) {
                if (file.kind() != RecordKind.KEY || !plan.accepts(file)) {
                    continue;
                }
                if (file.database() != database || names.size() == Session.BATCH_SIZE) {
                    load.checkSignal();
                    reader.read(database, names);
                    names.clear();
                    database = file.database();
                    progress.onProgress(file.offset(), load.staged().size());
                }
                // A key that had expired was not sent, and the server may well have a live one of that name.
                if (!Expiry.hasPassed(file, load.topology().nowMillis())) {
                    names.add(file.key().toBytes().toByteArray());
                }
            }
            reader.read(database, names);
            snapshot.finish();
            return reader.hasExactExpiries();
        }
    }
}
