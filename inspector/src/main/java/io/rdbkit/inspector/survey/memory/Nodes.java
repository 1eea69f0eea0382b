package io.rdbkit.inspector.survey.memory;

import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.inspector.Keyspace;
import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.inspector.ServerEstimate;
import io.rdbkit.inspector.survey.info.Endings;
import io.rdbkit.inspector.survey.model.KeyMeter;
import io.rdbkit.inspector.survey.model.KeyspaceCost;
import io.rdbkit.inspector.survey.model.ServerModel;
import io.rdbkit.inspector.survey.prefix.PrefixTree;
import io.rdbkit.inspector.survey.tally.KeyListener;
import io.rdbkit.inspector.survey.tally.KeyspaceTally;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The snapshots of one cluster's nodes, or of a single server. They are read one after another, and summed. */
final class Nodes {
    private record Estimate(
            @Override Target server,
            @Override Keyspace keyspace,
            @Override long usedMemoryBytes) implements ServerEstimate {}

    private final MemoryOptions options;
    private final List<ServerModel> models;
    private final List<PrefixTree> trees;
    private final boolean areOlder;
    private final Instant startTime = Instant.ofEpochSecond(System.currentTimeMillis() / 1000);
    private final List<Instant> times = new ArrayList<>();
    private final MemoryTally sum;

    /** For each model, what the nodes need besides their keys. */
    private final long[] overheadBytes;

    private int nodeCount;

    Nodes(MemoryOptions options, List<ServerModel> models, List<PrefixTree> trees, boolean areOlder) {
        this.options = options;
        this.models = models;
        this.trees = trees;
        this.areOlder = areOlder;
        sum = new MemoryTally(options, models.size());
        overheadBytes = new long[models.size()];
    }

    /** Reads a file that was just opened, and returns the warnings about its end. */
    List<Remark> read(String name, RecordDecoder file) throws IOException {
        Node node = new Node(name, file.header());
        ParallelScan.run(file, options.threads(), batch -> node.newListener().asWorker(options.filter()));
        node.finish();
        return Endings.warnings(file, file.readTrailer(OutputStream.nullOutputStream()));
    }

    /** One snapshot while it is read, with a share of the sums for each worker. */
    final class Node {
        private final KeyOrigin origin;
        private final List<Share> shares = new ArrayList<>();

        Node(String name, FileHeader header) {
            header.createdAtSeconds().ifPresent(seconds -> times.add(Instant.ofEpochSecond(seconds)));
            origin = new KeyOrigin(
                    nodeCount++, name, 1000 * header.createdAtSeconds().orElse(startTime.getEpochSecond()));
        }

        /** Not thread-safe: a scan makes its workers one at a time. */
        KeyListener newListener() {
            Share share = new Share(origin);
            shares.add(share);
            return share;
        }

        void finish() {
            KeyspaceTally keys = new KeyspaceTally();
            KeyspaceCost tables = new KeyspaceCost(models.get(0));
            for (Share share : shares) {
                sum.addAll(share.tally);
                keys.add(share.tally.keyspaces[0]);
                tables.addAll(share.tables);
            }
            for (int i = 0; i < overheadBytes.length; i++) {
                overheadBytes[i] +=
                        tables.byteCount(models.get(i), keys.byDatabase().values());
            }
        }
    }

    private final class Share implements KeyListener {
        final MemoryTally tally = new MemoryTally(options, models.size());
        final KeyspaceCost tables = new KeyspaceCost(models.get(0));
        private final KeyMeter[] meters = KeyMeter.forEach(models);
        private final PrefixTree.Pending[] names =
                trees.stream().map(tree -> tree.new Pending(areOlder)).toArray(PrefixTree.Pending[]::new);
        private final KeyOrigin origin;

        Share(KeyOrigin origin) {
            this.origin = origin;
        }

        @Override
        public void add(RecordDecoder key) throws IOException {
            KeyMeter.measure(key, meters);
            tally.add(origin, key, meters);
            tables.add(key);
            for (PrefixTree.Pending pending : names) {
                pending.add(key.key(), meters[0].cost().byteCount());
            }
        }

        @Override
        public void commit() {
            for (PrefixTree.Pending pending : names) {
                pending.commit();
            }
        }
    }

    List<ServerModel> models() {
        return models;
    }

    MemoryTally sum() {
        return sum;
    }

    List<ServerEstimate> estimates() {
        return IntStream.range(0, models.size())
                .<ServerEstimate>mapToObj(i -> new Estimate(
                        models.get(i).target(), sum.keyspaces[i], sum.allocatedBytes[i] + overheadBytes[i]))
                .toList();
    }

    /** When the last of the snapshots was written, if any of them says. */
    Optional<Instant> latestTime() {
        return times.stream().max(Comparator.naturalOrder());
    }

    /** What stands for the time of a snapshot that does not say. */
    Instant startTime() {
        return startTime;
    }
}
