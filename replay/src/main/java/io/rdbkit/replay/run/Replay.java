package io.rdbkit.replay.run;

import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.target.WrittenBy;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandChains;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.ParallelScan;
import io.rdbkit.reader.scan.Threads;
import io.rdbkit.reader.source.SnapshotStream;
import io.rdbkit.replay.ReplayOptions;
import io.rdbkit.replay.ReplayedLog;
import io.rdbkit.replay.commands.Clock;
import io.rdbkit.replay.commands.Handlers;
import io.rdbkit.replay.commands.SlotCommands;
import io.rdbkit.replay.commands.TouchedKeys;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.keyspace.Database;
import io.rdbkit.replay.keyspace.Dataset;
import io.rdbkit.replay.keyspace.Records;
import io.rdbkit.replay.keyspace.ValueLoader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes one replay through its steps. */
public final class Replay {
    private record Result(
            @Override Source snapshot,
            @Override long commandCount,
            @Override List<Remark> remarks,
            Closeable temporaryFile)
            implements ReplayedLog {
        @Override
        public void close() throws IOException {
            temporaryFile.close();
        }
    }

    /** The commands of lone keys take at most this much memory, and beyond the least no more than the snapshot has bytes. */
    private static final long MAX_CHAIN_BYTES =
            Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 4);

    private static final int MIN_CHAIN_BYTES = 1 << 20;

    private final LogInput input;
    private final ReplayOptions options;
    private final RecordFile file;
    private final ResultFrame frame;
    private final CommandTally failed = new CommandTally();
    private final CommandTally unreplayable = new CommandTally();
    private TouchedKeys touched = new TouchedKeys(new CommandChains(0));

    private final LoneKeys.Progress loneProgress = new LoneKeys.Progress();

    /** What the survey read, unless the snapshot has no keys, so that there was nothing to find out. */
    private @Nullable Selection surveyed;

    private Replay(LogInput input, ReplayOptions options, RecordFile file) {
        this.input = input;
        this.options = options;
        this.file = file;
        frame = new ResultFrame(file);
    }

    public static ReplayedLog run(Source log, ReplayOptions options) throws IOException {
        LogInput input = new LogInput(log);
        RecordFile file = new RecordFile();
        try {
            input.refusePartOfFolder();
            input.prepareForRereading();
            return new Replay(input, options, file).run();
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            try (input;
                    file) {
                if (e instanceof OutOfMemoryError) {
                    throw outOfMemory(log);
                }
                throw e;
            }
        }
    }

    private static RdbException outOfMemory(Source log) {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        return new RdbException(
                        RdbException.Kind.LIMIT,
                        -1,
                        "commands whose keys fit the Java heap of " + megabytes + " MiB",
                        "more")
                .inSource(log.name())
                .advise("A replay holds every key that a command touches. Give Java about as much memory as the"
                        + " server needs for those keys, as in JAVA_OPTS=-Xmx8g.");
    }

    private ReplayedLog run() throws IOException {
        FileHeader header;
        try (RecordDecoder log = RecordDecoder.openLog(input.source().withoutProgress())) {
            header = log.header();
            if (!survey(log)) {
                Source plain = input.given().withContent(() -> SnapshotStream.open(input.source()));
                return new Result(plain, 0, ReplayRemarks.ofPlainSnapshot(options), input);
            }
        }
        try (input;
                RecordDecoder log = RecordDecoder.openLog(input.source());
                ValueLoader loader = new ValueLoader(log)) {
            checkUnchanged(header.equals(log.header()));
            Dataset dataset = new Dataset(loader);
            if (log.hasSnapshot()) {
                divide(log, dataset);
            }
            return apply(log, dataset);
        }
    }

    /** Finds the touched keys. Returns false if the input is only a snapshot. */
    private boolean survey(RecordDecoder log) throws IOException {
        boolean hasKeys = false;
        while (!hasKeys && log.next()) {
            hasKeys = log.kind() == RecordKind.KEY;
        }
        boolean isSurelyLog = !log.hasSnapshot()
                || log.isAppendOnlyFolder()
                || "1".equals(log.header().aux().get("aof-preamble"));
        if (isSurelyLog && !hasKeys) {
            return true;
        }
        Selection selection = new Selection(options);
        CommandReader commands = log.commands();
        long chainBytes =
                Math.max(MIN_CHAIN_BYTES, Math.min(MAX_CHAIN_BYTES, log.input().offset()));
        touched = new TouchedKeys(new CommandChains(chainBytes));
        selection.read(commands, Long.MAX_VALUE, touched::add);
        if (!isSurelyLog && selection.lastNumber == 0 && selection.stop.isEmpty() && selection.cut.isEmpty()) {
            return false;
        }
        selection.checkOptions(input.name(), log.header().createdAtSeconds());
        surveyed = selection;
        return true;
    }

    private void divide(RecordDecoder log, Dataset dataset) throws IOException {
        Target oldest = oldestFormat(log.header());
        List<LoneKeys> workers = new ArrayList<>();
        try {
            ParallelScan.run(log, Threads.available(), batch -> {
                LoneKeys lone = new LoneKeys(touched.chains(), loneProgress, log, serverOf(log), oldest);
                workers.add(lone);
                return new KeySorter(batch, touched, lone, dataset, frame, file);
            });
            touched = new TouchedKeys(new CommandChains(0)); // The commands need the memory.
        } finally {
            for (LoneKeys worker : workers) {
                worker.close();
            }
        }
    }

    private static Target oldestFormat(FileHeader header) {
        return header.dialect() == Dialect.KEYDB ? WrittenBy.likely(header) : WrittenBy.defaultTarget(header);
    }

    private ReplayedLog apply(RecordDecoder log, Dataset dataset) throws IOException {
        FileHeader header = log.header();
        Clock clock = new Clock(header.createdAtSeconds().orElse(0) * 1000, input.lastWrittenMillis());
        Handlers handlers = new Handlers(dataset, serverOf(log), clock);
        Selection applied = new Selection(options);
        // A server may be adding to the log, and the keys of its newest commands have not been held.
        Selection first = surveyed == null ? applied : surveyed;
        applied.read(
                log.commands(),
                surveyed == null ? Long.MAX_VALUE : surveyed.lastNumber,
                command -> apply(command, handlers));
        checkUnchanged(applied.lastNumber == first.lastNumber && applied.lastOffset == first.lastOffset);
        first.checkOptions(input.name(), header.createdAtSeconds());
        if (unreplayable.total() > 0) {
            throw ReplayRemarks.refusal(input.name(), unreplayable);
        }
        int abandonedSlotCount = SlotCommands.abandonImports(dataset);
        Target format = oldestFormat(header);
        HeldKeys.write(dataset, format, file);
        for (Database database : dataset.databases().values()) {
            format = database.records().formatFrom(format);
        }
        long timeSeconds =
                Math.max(first.lastSelectedSeconds, header.createdAtSeconds().orElse(Command.NO_TIME));
        Records whole = frame.assemble(dataset, format, timeSeconds);
        RecordFile result = file;
        return new Result(
                input.given().withContent(() -> result.open(whole)).withName(input.name() + " (replayed)"),
                first.selectedCount - failed.total(),
                ReplayRemarks.of(input, first, failed, clock, abandonedSlotCount),
                file);
    }

    private void apply(Command command, Handlers handlers) throws IOException {
        if (loneProgress.hasApplied(command)) {
            return;
        }
        try {
            handlers.apply(command);
        } catch (CommandError e) {
            (e.isUnreplayable() ? unreplayable : failed).add(command, e.reason());
        } catch (RdbException e) {
            // Its offset is one within a stored value, which means nothing to the user.
            throw command.error(e.kind(), e.expected(), e.found() + ", in a value that " + command.name() + " uses");
        }
    }

    /** Only Redis 7.0 and later write a folder, even if its snapshot is older. One of commands alone may be any of them. */
    private static Target serverOf(RecordDecoder log) {
        if (!log.hasSnapshot()) {
            return log.isAppendOnlyFolder()
                    ? Target.parse("redis-7.2")
                    : Target.all().get(0);
        }
        Target writer = WrittenBy.likely(log.header());
        return log.isAppendOnlyFolder() && !writer.isAtLeast(7, 0) ? Target.parse("redis-7.0") : writer;
    }

    private void checkUnchanged(boolean isUnchanged) throws FileSystemException {
        if (!isUnchanged) {
            throw new FileSystemException(
                    input.name(), null, "Was rewritten while it was being read; run this again, or on a copy");
        }
    }
}
