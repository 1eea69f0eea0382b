package io.rdbkit.inspector.survey.info;

import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.target.WrittenBy;
import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.inspector.InfoOptions;
import io.rdbkit.inspector.Keyspace;
import io.rdbkit.inspector.LogInfo;
import io.rdbkit.inspector.ServerFit;
import io.rdbkit.inspector.SnapshotInfo;
import io.rdbkit.inspector.survey.tally.KeyListener;
import io.rdbkit.inspector.survey.tally.KeyspaceTally;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One pass over a snapshot that finds out what it is. */
public final class Survey implements Closeable {
    /** Clocks differ, and a day covers one that is set to the wrong zone. */
    private static final long CLOCK_TOLERANCE_SECONDS = 24 * 60 * 60;

    final InfoOptions options;
    final StockHabits habits;

    // Only commits touch these.
    final Traits traits = new Traits();
    final Inventory inventory = new Inventory(traits);
    final DatabaseOrder databases;
    final ExpiredTally expiredThen;
    final ExpiredTally expiredNow = new ExpiredTally(System.currentTimeMillis());

    private final Fingerprints fingerprints;
    private final RecordDecoder file;

    private Survey(Fingerprints fingerprints, RecordDecoder file, InfoOptions options) {
        this.fingerprints = fingerprints;
        this.file = file;
        this.options = options;
        habits = new StockHabits(file.header());
        databases = new DatabaseOrder(traits, file.header());
        expiredThen = new ExpiredTally(1000 * file.header().createdAtSeconds().orElse(0));
    }

    public static Survey open(Source source, InfoOptions options) throws IOException {
        return open(source, options, false);
    }

    /** Can also take a log with no snapshot, which has no keys to count. */
    public static Survey open(Source source, InfoOptions options, boolean takesAnyLog) throws IOException {
        Fingerprints fingerprints = new Fingerprints();
        try {
            Source watched = fingerprints.watch(source);
            return new Survey(
                    fingerprints, takesAnyLog ? RecordDecoder.openLog(watched) : RecordDecoder.open(watched), options);
        } catch (IOException | RuntimeException e) {
            fingerprints.close();
            throw e;
        }
    }

    public FileHeader header() {
        return file.header();
    }

    /** Reads the snapshot. If there are listeners, each worker also hands one of them the keys that it counts. */
    public SnapshotInfo run(@Nullable Supplier<KeyListener> listeners) throws IOException {
        fingerprints.start(options.threads() > 1);
        KeyspaceTally keyspace = new KeyspaceTally();
        for (Surveyor surveyor : ParallelScan.run(
                file, options.threads(), batch -> new Surveyor(this, listeners == null ? null : listeners.get()))) {
            keyspace.add(surveyor.keyspace);
        }
        databases.closeDatabase();
        LogSurvey log = LogSurvey.read(file);
        Endings.note(file, file.ending(), traits);
        noteOrigin();
        traits.notes.add(
                InfoNote.MOSTLY_EXPIRED,
                2 * expiredNow.keyCount() > keyspace.total().keyCount() ? expiredNow.keyCount() : 0,
                0);
        OptionalLong seconds = header().createdAtSeconds();
        Optional<Instant> createdAt =
                seconds.isPresent() ? Optional.of(Instant.ofEpochSecond(seconds.getAsLong())) : Optional.empty();
        return new Description(
                fingerprints.finish(),
                file.wrappers(),
                file.rdbVersion(),
                file.dialect(),
                file.ending(),
                inventory.aux(header().versionField()),
                createdAt,
                inventory.aux("repl-id"),
                replicationOffset(),
                List.copyOf(inventory.auxFields),
                keyspace,
                createdAt.map(unused -> expiredThen),
                expiredNow,
                inventory.modules(),
                List.copyOf(inventory.libraries),
                Target.all().stream()
                        .map(server -> new FitJudge(file, traits, inventory, log, server).decide())
                        .toList(),
                log.info(),
                log.remarksBefore(traits.notes.toList()));
    }

    private void noteOrigin() {
        int writtenVersion = WrittenBy.named(header()).map(Target::rdbVersion).orElse(file.rdbVersion());
        traits.addIf(writtenVersion != file.rdbVersion(), InfoNote.HEADER_UNLIKE_SERVER, 0);
        long seconds = header().createdAtSeconds().orElse(-1);
        boolean isPlausible = seconds >= 0 && seconds < System.currentTimeMillis() / 1000 + CLOCK_TOLERANCE_SECONDS;
        traits.addIf(header().aux().containsKey("ctime") && !isPlausible, InfoNote.BAD_CREATION_TIME, 0);
    }

    private OptionalLong replicationOffset() {
        byte[] text = inventory.aux("repl-offset").map(Bytes::toByteArray).orElse(new byte[0]);
        return Decimal.isCanonical(text, 0, text.length)
                ? OptionalLong.of(Decimal.parse(text, 0, text.length))
                : OptionalLong.empty();
    }

    @Override
    public void close() throws IOException {
        try (fingerprints) {
            file.close();
        }
    }

    private record Description(
            @Override List<StoredFile> files,
            @Override List<String> wrappers,
            @Override int rdbVersion,
            @Override Dialect dialect,
            @Override Ending ending,
            @Override Optional<Bytes> serverVersion,
            @Override Optional<Instant> createdAt,
            @Override Optional<Bytes> replicationId,
            @Override OptionalLong replicationOffset,
            @Override List<AuxField> auxFields,
            @Override Keyspace keyspace,
            @Override Optional<ExpiredKeys> expiredWhenWritten,
            @Override ExpiredKeys expiredNow,
            @Override List<ModuleData> modules,
            @Override List<Bytes> functionLibraries,
            @Override List<ServerFit> servers,
            @Override Optional<LogInfo> log,
            @Override List<Remark> remarks)
            implements SnapshotInfo {}
}
