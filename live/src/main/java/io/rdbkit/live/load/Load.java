package io.rdbkit.live.load;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.report.CountedLoss;
import io.rdbkit.converter.report.Labels;
import io.rdbkit.converter.report.Note;
import io.rdbkit.live.LoadOptions;
import io.rdbkit.live.LoadReport;
import io.rdbkit.live.LoadStoppedException.Reason;
import io.rdbkit.live.OnExisting;
import io.rdbkit.live.topology.NodeFacts;
import io.rdbkit.live.topology.Topology;
import io.rdbkit.live.wire.Dialer;
import io.rdbkit.live.wire.Endpoint;
import io.rdbkit.live.wire.Link;
import io.rdbkit.reader.ProgressListener;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.buffer.SpillFile;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One load: first {@link #prepare}, which writes nothing, and then {@link #write}. */
public final class Load implements Closeable {
    /** Remarks on a file that a server is to start on, which say nothing about a load. */
    private static final List<String> FILE_REMARKS = Stream.of(
                    Note.MODULE_DATA,
                    Note.HIGH_DATABASES,
                    Note.SLOT_IMPORTS_KEPT,
                    Note.SIZE_HINTS,
                    Note.AUX_FIELDS,
                    Note.REPLICATION_IDENTITY,
                    Note.PADDING)
            .map(Labels::of)
            .toList();

    private record Prepared(LoadContext load, LoadPlan plan, Libraries libraries, Source input) {}

    private final Dialer dialer;
    private final LoadOptions options;
    private final StagedSnapshot staged = new StagedSnapshot();
    private final Ledger ledger = new Ledger();
    private final SpillFile copyOfPipe = new SpillFile();
    private @Nullable Prepared prepared;

    public Load(Dialer dialer, LoadOptions options) {
        this.dialer = dialer;
        this.options = options;
    }

    /** Returns what the load would do, if its losses were allowed and no existing key stopped it. */
    public LoadReport prepare(Source given, boolean isDryRun) throws IOException {
        Intake intake = new Intake(new Topology(dialer), options.conversion().target());
        Source input = options.checks() && !isDryRun && !given.canBeReadAgain() ? copyOf(given) : given;
        stage(input, intake, isDryRun || options.checks());
        // Staging may have taken long, so the slots and the memory in use are asked for again.
        LoadContext load = new LoadContext(options, new Topology(dialer), intake, staged, ledger);
        Libraries libraries = new Libraries(load);
        try (RecordDecoder file = staged.open();
                Preflight preflight = new Preflight(load, libraries, file.header())) {
            preflight.run(file);
            ledger.losses.addAll(preflight.losses.toList(options.conversion().allowedLosses()));
            prepared = new Prepared(load, preflight.plan, libraries, input);
        }
        ledger.keysSkipped = options.onExisting() == OnExisting.REPLACE ? 0 : ledger.existingKeyCount;
        ledger.keysWritten = ledger.keysPlanned - ledger.keysExpired - ledger.keysSkipped;
        return report();
    }

    /** The check reads the input a second time. */
    private Source copyOf(Source pipe) throws IOException {
        try (InputStream in = pipe.openStored()) {
            in.transferTo(copyOfPipe);
        }
        Source copy = pipe.withContent(copyOfPipe::open);
        copy = pipe.member().map(copy::withMember).orElse(copy);
        return pipe.progress().map(copy::withProgress).orElse(copy);
    }

    /** Every loss is allowed for now, so that the user hears of the conversion's and the commands' at once. */
    private void stage(Source input, Intake intake, boolean isThorough) throws IOException {
        ConvertOptions conversion = options.conversion()
                .withTarget(intake.target())
                .withAllowedLosses(List.of(LossKind.values()))
                .withLzf(false); // The server would only have to expand it again, and it is the slower of the two.
        try {
            ConversionReport report = staged.convert(input, conversion);
            if (isThorough || !staged.mayGoUnverified(input, report)) {
                staged.verify(input, conversion.threads());
            }
            ledger.keysRead = report.keysRead();
            ledger.losses.addAll(asTheUserAllows(report.losses()));
            report.remarks().stream()
                    .filter(remark -> !FILE_REMARKS.contains(remark.id()))
                    .forEach(ledger.conversionRemarks::add);
        } catch (DataLossException repeats) {
            throw new DataLossException("loading " + dialer.url(), asTheUserAllows(repeats.losses()));
        }
    }

    private List<Loss> asTheUserAllows(List<Loss> losses) {
        return losses.stream()
                .map(loss -> loss.kind().isDuplicate()
                                || options.conversion().allowedLosses().contains(loss.kind())
                        ? loss
                        : new CountedLoss(
                                loss.kind(),
                                loss.count(),
                                loss instanceof CountedLoss counted ? counted.elementCount() : 0,
                                loss.samples(),
                                false))
                .toList();
    }

    /** After any exception, {@link #report()} says what was written. */
    public void write() throws IOException {
        Prepared steps = requireNonNull(prepared);
        ledger.startWriting();
        if (steps.load.isStoppedByExisting()) {
            throw new Stop(Reason.EXISTING, dialer.url() + " already has keys or libraries of the input's names.");
        }
        steps.load.checkSignal();
        steps.libraries.write();
        ProgressListener progress = steps.input.progress().orElse((done, all) -> {});
        new Sender(steps.load, steps.plan, progress).run();
        noteEvictions(steps.load.topology());
        if (options.checks()) {
            new ReadBack(steps.load, steps.plan, progress).run(steps.input, options.conversion());
            steps.libraries.check();
            if (ledger.differenceCount > 0) {
                throw new Stop(Reason.DIFFERENCES, dialer.url() + " does not hold what the input does.");
            }
        }
    }

    /** A server that may evict confirms every write, however full it is. */
    private void noteEvictions(Topology topology) throws IOException {
        for (Endpoint master : topology.masters()) {
            NodeFacts before = topology.factsOf(master);
            try (Link link = dialer.connect(master)) {
                long evicted = NodeFacts.ask(link).number("evicted_keys").orElse(0);
                ledger.tally.note(
                        LoadNote.KEYS_EVICTED,
                        evicted - before.number("evicted_keys").orElse(0));
            }
        }
    }

    public LoadReport report() {
        LoadContext load = requireNonNull(prepared).load;
        return ledger.toReport(load.intake().target(), load.topology().masters().size());
    }

    @Override
    public void close() throws IOException {
        try (copyOfPipe) {
            staged.close();
        }
    }
}
