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
import io.rdbkit.reader.RdbException;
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

    /** Verifying first adds about a quarter to a load's time, which up to this size is a second or so. */
    private static final long VERIFIED_FIRST_BYTES = 256 << 20;

    private record Prepared(LoadContext load, LoadPlan plan, LibraryLoader libraries, Source input) {}

    private final Dialer dialer;
    private final LoadOptions options;
    private final long verifiedFirstBytes;
    private final StagedSnapshot staged = new StagedSnapshot();
    private final LoadAccount account = new LoadAccount();
    private final SpillFile copyOfPipe = new SpillFile();
    private @Nullable Prepared prepared;

    public Load(Dialer dialer, LoadOptions options) {
        this(dialer, options, VERIFIED_FIRST_BYTES);
    }

    Load(Dialer dialer, LoadOptions options, long verifiedFirstBytes) {
        this.verifiedFirstBytes = verifiedFirstBytes;
        this.dialer = dialer;
        this.options = options;
    }

    /** Returns what the load would do, if its losses were allowed and no existing key stopped it. */
    public LoadReport prepare(Source given, boolean isDryRun) throws IOException {
        Intake intake = new Intake(new Topology(dialer), options.conversion().target());
        Source input = options.checks() && !isDryRun && !given.canBeReadAgain() ? copyOf(given) : given;
        ConversionReport conversion = stage(input, intake);
        try {
            if (isDryRun
                    || options.checks()
                    || staged.size() <= verifiedFirstBytes
                    || !StagedSnapshot.isVouchedFor(input, conversion)) {
                staged.verify(options.conversion().threads());
            } else {
                staged.verifyMeanwhile();
            }
            return preflight(input, intake);
        } catch (RdbException damage) {
            throw StagedSnapshot.locate(damage, input, options.conversion().threads());
        }
    }

    private LoadReport preflight(Source input, Intake intake) throws IOException {
        // Staging may have taken long, so the slots and the memory in use are asked for again.
        LoadContext load = new LoadContext(options, new Topology(dialer), intake, staged, account);
        LibraryLoader libraries = new LibraryLoader(load);
        try (RecordDecoder file = staged.open();
                Preflight preflight = new Preflight(load, libraries, file.header())) {
            preflight.run(file);
            account.losses.addAll(preflight.losses.toList(options.conversion().allowedLosses()));
            prepared = new Prepared(load, preflight.plan, libraries, input);
        }
        account.keysSkipped = options.onExisting() == OnExisting.REPLACE ? 0 : account.existingKeyCount;
        account.keysWritten = account.keysPlanned - account.keysExpired - account.keysSkipped;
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
    private ConversionReport stage(Source input, Intake intake) throws IOException {
        ConvertOptions conversion = options.conversion()
                .withTarget(intake.target())
                .withAllowedLosses(List.of(LossKind.values()))
                .withLzf(false); // The server would only have to expand it again, and it is the slower of the two.
        try {
            ConversionReport report = staged.convert(input, conversion);
            account.keysRead = report.keysRead();
            account.losses.addAll(asTheUserAllows(report.losses()));
            report.remarks().stream()
                    .filter(remark -> !FILE_REMARKS.contains(remark.id()))
                    .forEach(account.conversionRemarks::add);
            return report;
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
        account.startWriting();
        if (steps.load.isStoppedByExisting()) {
            throw new Stop(Reason.EXISTING, dialer.url() + " already has keys or libraries of the input's names.");
        }
        steps.load.checkSignal();
        steps.libraries.write();
        ProgressListener progress = steps.input.progress().orElse((done, all) -> {});
        try {
            new Sender(steps.load, steps.plan, progress).run();
        } catch (RdbException damage) {
            RdbException located = StagedSnapshot.locate(
                    damage, steps.input, options.conversion().threads());
            throw new Stop(Reason.DAMAGE, String.valueOf(located.getMessage()));
        }
        noteEvictions(steps.load.topology());
        if (options.checks()) {
            new ReadBack(steps.load, steps.plan, progress).run(steps.input, options.conversion());
            steps.libraries.check();
            if (account.differenceCount > 0) {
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
                account.tally.note(
                        LoadNote.KEYS_EVICTED,
                        evicted - before.number("evicted_keys").orElse(0));
            }
        }
    }

    public LoadReport report() {
        LoadContext load = requireNonNull(prepared).load;
        return account.toReport(
                load.intake().target(), load.topology().masters().size());
    }

    @Override
    public void close() throws IOException {
        try (copyOfPipe) {
            staged.close();
        }
    }
}
