package io.rdbkit.inspector.check.verify;

import io.rdbkit.converter.report.Repeats;
import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.spill.RepeatedNames;
import io.rdbkit.inspector.VerifyOptions;
import io.rdbkit.inspector.VerifyReport;
import io.rdbkit.inspector.VerifyWarning;
import io.rdbkit.inspector.check.log.CommandCheck;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.Batch;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run over one file, with what its workers share. */
public final class Verification implements Closeable {
    private record Report(
            @Override long errorCount,
            @Override long keyCount,
            @Override List<VerifyWarning> warnings,
            @Override Optional<Ending> ending)
            implements VerifyReport {}

    final KeyedHash hash = KeyedHash.withRandomKey();
    final RepeatedNames names = new RepeatedNames(hash.fork(), HashGroups.DEFAULT_MEMORY_BYTES);
    final ValueCheck largeValues = new ValueCheck(hash.fork(), HashGroups.DEFAULT_MEMORY_BYTES);
    final FileFacts findings = new FileFacts();
    private final CommandCheck commands = new CommandCheck(findings.warnings::add);
    private final List<RecordCheck> workers = new ArrayList<>();
    private final Source input;
    private final VerifyOptions options;
    private final @Nullable Supplier<Onlooker> onlookers;
    private long errorCount;
    private long lastRepeatOffset = -1;

    private Verification(Source input, VerifyOptions options, @Nullable Supplier<Onlooker> onlookers) {
        this.onlookers = onlookers;
        this.input = input;
        this.options = options;
    }

    public static VerifyReport run(Source input, VerifyOptions options) throws IOException {
        if (options.errorListener().isPresent() && input.canBeReadAgain()) {
            try {
                return run(input, VerifyOptions.defaults().withThreads(options.threads()));
            } catch (RdbException expected) {
                // Going on after errors takes one thread and is slower, so a sound file is spared it.
            }
        }
        try (Verification verification = new Verification(input, options, null)) {
            return verification.run();
        }
    }

    /** Reads up to the first error, and gives each worker an onlooker of its own. */
    public static VerifyReport run(Source input, int threads, Supplier<Onlooker> onlookers) throws IOException {
        try (Verification verification =
                new Verification(input, VerifyOptions.defaults().withThreads(threads), onlookers)) {
            return verification.run();
        }
    }

    private VerifyReport run() throws IOException {
        Optional<Ending> ending = options.errorListener().isPresent()
                ? new DamagedFileWalk(newWorker(null), commands, this::report).read(input)
                : Optional.of(readToFirstError());
        RdbException hint = findings.impossibleHint();
        // Where the end was not reached, the keys that were hinted at may just be missing.
        if (hint != null && ending.isPresent()) {
            report(hint);
        }
        names.forEach(this::reportRepeat);
        ending.ifPresent(findings::addEnding);
        return new Report(errorCount, findings.keyCount, findings.warnings.inFileOrder(), ending);
    }

    private Ending readToFirstError() throws IOException {
        try (RecordDecoder file = RecordDecoder.openLog(input)) {
            ParallelScan.run(file, options.threads(), this::newWorker);
            commands.checkAll(file.commands());
            return file.readTrailer(OutputStream.nullOutputStream());
        } catch (RdbException e) {
            throw e.inSource(input.name());
        }
    }

    private synchronized RecordCheck newWorker(@Nullable Batch batch) {
        RecordCheck worker = new RecordCheck(this, batch, onlookers == null ? null : onlookers.get());
        workers.add(worker);
        return worker;
    }

    private void reportRepeat(RepeatedNames.Repeat repeat) throws IOException {
        // A repeated library repeats its functions too, which is one fault.
        if (repeat.place() != lastRepeatOffset) {
            report(Repeats.describe((int) repeat.scope(), repeat.name(), repeat.place(), repeat.originalPlace()));
        }
        lastRepeatOffset = repeat.place();
    }

    private void report(RdbException error) throws IOException {
        errorCount++;
        error.inSource(input.name());
        options.errorListener().orElseThrow(() -> error).accept(error);
    }

    @Override
    public void close() throws IOException {
        try (names;
                largeValues) {
            for (RecordCheck worker : workers) {
                worker.close();
            }
        }
    }
}
