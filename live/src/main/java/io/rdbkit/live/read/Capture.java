package io.rdbkit.live.read;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.DuplicatePolicy;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Merger;
import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.report.Labels;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.live.topology.Topology;
import io.rdbkit.live.wire.Endpoint;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.buffer.SpillFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Reads every master into a temporary file of its own, and joins those as one snapshot. Closing deletes the files. */
public final class Capture implements Closeable {
    /** Reading side by side brings the masters' moments close together, and shares their waits before a snapshot. */
    private static final int MAX_READERS = 8;

    private static final List<LossKind> STRAY_KEYS = List.of(LossKind.DUPLICATE_KEYS, LossKind.SLOT_IMPORTS);

    private final Topology topology;
    private final String name;
    private final Tally tally = new Tally();
    private final List<SpillFile> files = new ArrayList<>();
    private long endMillis;

    public Capture(Topology topology) {
        this.topology = topology;
        name = topology.dialer().url().toString();
    }

    /** Reads the server, and returns its snapshot. */
    public Source run() throws IOException {
        List<Callable<ReadNote>> tasks = new ArrayList<>();
        List<MasterReader> readers = new ArrayList<>();
        for (Endpoint master : topology.masters()) {
            MasterReader reader = new MasterReader(topology, master);
            SpillFile file = newFile();
            readers.add(reader);
            tasks.add(() -> reader.readInto(file));
        }
        List<ReadNote> ways = runSideBySide(tasks);
        endMillis = topology.nowMillis();
        ways.forEach(way -> tally.note(way, name));
        readers.forEach(reader -> tally.add(reader.tally));
        if (topology.isCluster()) {
            tally.note(ReadNote.MASTERS_JOINED, ways.size() > 1 ? ways.size() : 0);
            tally.note(ReadNote.SLOTS_MOVING, new Topology(topology.dialer()).hasSlotsOf(topology) ? 0 : 1);
        }
        boolean hasScanned = ways.stream().anyMatch(way -> way != ReadNote.READ_BY_REPLICATION);
        return files.size() > 1 || hasScanned ? join(hasScanned) : sourceOf(files.get(0));
    }

    private static List<ReadNote> runSideBySide(List<Callable<ReadNote>> tasks) throws IOException {
        ExecutorService threads = Executors.newFixedThreadPool(Math.min(tasks.size(), MAX_READERS));
        try {
            List<ReadNote> results = new ArrayList<>();
            for (Future<ReadNote> result : threads.invokeAll(tasks)) {
                results.add(result.get());
            }
            return results;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the thread was interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException failure) {
                throw failure;
            }
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw new IllegalStateException(e.getCause());
        } finally {
            threads.shutdownNow();
        }
    }

    /** The merge also takes out the keys that a scan gave twice, keeping the later reading. */
    private Source join(boolean hasScanned) throws IOException {
        ConvertOptions options = ConvertOptions.defaults()
                .withDuplicatePolicy(DuplicatePolicy.LAST)
                .withAllowedLosses(List.of(LossKind.SLOT_IMPORTS))
                .withLzf(false);
        List<Optional<Target>> targets = topology.masters().stream()
                .map(master -> topology.factsOf(master).target())
                .distinct()
                .toList();
        if (targets.size() == 1 && targets.get(0).isPresent()) {
            options = options.withTarget(targets.get(0).get());
        }
        List<SpillFile> parts = new ArrayList<>(files);
        SpillFile whole = newFile();
        List<Loss> losses = merge(parts, whole, options, hasScanned);
        if (topology.isCluster() && isAtRest() && losses.stream().anyMatch(loss -> STRAY_KEYS.contains(loss.kind()))) {
            whole.close();
            keepOwnSlots(parts, options);
            losses = merge(parts, whole, options, hasScanned).stream()
                    .filter(loss -> loss.kind() != LossKind.SLOT_IMPORTS)
                    .toList();
        }
        losses.forEach(loss -> tally.note(ReadNote.MASTERS_DISAGREE, loss.kind().label() + " (" + loss.amount() + ")"));
        for (SpillFile part : parts) {
            part.close();
        }
        return sourceOf(whole);
    }

    private List<Loss> merge(List<SpillFile> parts, SpillFile whole, ConvertOptions options, boolean hasScanned)
            throws IOException {
        List<Source> sources = parts.stream().map(this::sourceOf).toList();
        return Merger.merge(sources, Destination.of(whole, name), options).losses().stream()
                .filter(loss -> !hasScanned || loss.kind() != LossKind.DUPLICATE_KEYS)
                .toList();
    }

    private boolean isAtRest() {
        return tally.remarks().stream().noneMatch(remark -> remark.id().equals(Labels.of(ReadNote.SLOTS_MOVING)));
    }

    /**
     * A master that imports whole slots at once has their keys before it serves them, and they may be half built or out
     * of date. The owner's are the true ones.
     */
    private void keepOwnSlots(List<SpillFile> parts, ConvertOptions options) throws IOException {
        int index = 0;
        for (Endpoint master : topology.masters()) {
            SpillFile own = newFile();
            try (SpillFile all = parts.set(index++, own)) {
                KeyFilter isOwned = KeyFilter.inSlots(topology.slotsOf(master));
                Converter.convert(sourceOf(all), Destination.of(own, name), options.withFilter(isOwned));
            }
        }
    }

    private SpillFile newFile() {
        SpillFile file = new SpillFile();
        files.add(file);
        return file;
    }

    private Source sourceOf(SpillFile file) {
        return Source.of(file::open, name);
    }

    /** When the last master had been read, by the servers' clock. */
    public long endMillis() {
        return endMillis;
    }

    public List<Remark> remarks() {
        return tally.remarks();
    }

    @Override
    public void close() throws IOException {
        for (SpillFile file : files) {
            file.close();
        }
    }
}
