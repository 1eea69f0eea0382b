package io.rdbkit.inspector.survey.memory;

import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.report.StatedRemark;
import io.rdbkit.inspector.Allocator;
import io.rdbkit.inspector.KeyEstimate;
import io.rdbkit.inspector.KeyTotals;
import io.rdbkit.inspector.Keyspace;
import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.inspector.MemoryReport;
import io.rdbkit.inspector.Prefix;
import io.rdbkit.inspector.survey.info.StockHabits;
import io.rdbkit.inspector.survey.prefix.PrefixTree;
import io.rdbkit.inspector.survey.tally.KeyListener;
import io.rdbkit.inspector.survey.tally.KeyspaceTally;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Sums up what the keys of one snapshot cost, from the shares of any number of workers. */
public final class Estimation {
    private record Result(
            @Override Target server,
            @Override Allocator allocator,
            @Override Keyspace keyspace,
            @Override Instant referenceTime,
            @Override Map<String, KeyTotals> byExpiry,
            @Override Map<Long, KeyTotals> bySize,
            @Override List<KeyEstimate> largestKeys,
            @Override List<KeyEstimate> hottestKeys,
            @Override Prefix prefixes,
            @Override boolean arePrefixesExact,
            @Override List<Remark> remarks)
            implements MemoryReport {}

    private final MemoryOptions options;
    private final Target server;
    private final ServerModel model;
    private final long referenceMillis;
    private final PrefixTree prefixes;
    private final List<Share> shares = new ArrayList<>();

    public Estimation(FileHeader header, MemoryOptions options) {
        this.options = options;
        server = options.server().orElseGet(() -> writerOf(header));
        model = new ServerModel(server, options.allocator());
        referenceMillis = 1000 * header.createdAtSeconds().orElse(System.currentTimeMillis() / 1000);
        prefixes = new PrefixTree(options.separators());
    }

    /** The release that wrote the file, or else the last that writes its format. */
    static Target writerOf(FileHeader header) {
        Target last = Target.all().get(0);
        for (Target target : Target.all()) {
            boolean isFamily = target.dialect() == Dialect.REDIS || target.dialect() == header.dialect();
            last = isFamily && target.rdbVersion() == header.version() ? target : last;
        }
        return StockHabits.namedWriter(header)
                .filter(writer -> writer.rdbVersion() == header.version())
                .orElse(last);
    }

    /** Not thread-safe: a scan makes its workers one at a time. */
    public KeyListener newListener() {
        Share share = new Share();
        shares.add(share);
        return share;
    }

    private final class Share implements KeyListener {
        final KeyspaceTally keyspace = new KeyspaceTally();
        final Histograms histograms = new Histograms(referenceMillis);
        final TopKeys largest = new TopKeys(options.topCount());
        final TopKeys hottest = new TopKeys(options.topCount());
        private final KeyMeter meter = new KeyMeter(model);
        private final PrefixTree.Pending names = prefixes.new Pending();

        @Override
        public void add(RecordDecoder key) throws IOException {
            KeyCost cost = meter.measure(key);
            keyspace.add(key, cost.encoding.label(), cost.byteCount);
            histograms.add(key.expiresAtMillis(), cost.byteCount);
            names.add(key.key(), cost.byteCount);
            largest.offer(0, key, cost);
            if (key.frequency() >= 0) {
                hottest.offer(key.frequency(), key, cost);
            }
        }

        @Override
        public void commit() {
            names.commit();
        }
    }

    /** Takes the remarks on the file itself, and adds those on the estimate. */
    public MemoryReport finish(List<Remark> fileRemarks) {
        Share sum = new Share();
        for (Share share : shares) {
            sum.keyspace.add(share.keyspace);
            sum.histograms.addAll(share.histograms);
            sum.largest.addAll(share.largest);
            sum.hottest.addAll(share.hottest);
        }
        List<Remark> remarks = new ArrayList<>(fileRemarks);
        addCaveats(sum.keyspace, remarks);
        return new Result(
                server,
                options.allocator(),
                sum.keyspace,
                Instant.ofEpochMilli(referenceMillis),
                sum.histograms.byExpiry(),
                sum.histograms.bySize(),
                sum.largest.toList(),
                sum.hottest.toList(),
                prefixes.finish(),
                prefixes.isExact(),
                List.copyOf(remarks));
    }

    private void addCaveats(Keyspace keyspace, List<Remark> remarks) {
        long unknown = 0;
        for (ValueType type : ValueType.values()) {
            KeyTotals keys = keyspace.byEncoding(type).get(Encoding.UNKNOWN.label());
            unknown += keys == null ? 0 : keys.keyCount();
        }
        if (unknown > 0) {
            remarks.add(new StatedRemark(
                    "unknown-layout",
                    false,
                    unknown,
                    "Keys whose layout in memory is not known, and which count with just their data: " + unknown
                            + "."));
        }
        if (!Generation.isModelled(server)) {
            remarks.add(new StatedRemark(
                    "borrowed-model",
                    false,
                    1,
                    "The figures for " + server + " are those of the nearest release that has been measured."));
        }
    }
}
