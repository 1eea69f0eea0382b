package io.rdbkit.inspector.survey.memory;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.report.StatedRemark;
import io.rdbkit.converter.target.WrittenBy;
import io.rdbkit.inspector.Allocator;
import io.rdbkit.inspector.Growth;
import io.rdbkit.inspector.KeyEstimate;
import io.rdbkit.inspector.KeyTotals;
import io.rdbkit.inspector.Keyspace;
import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.inspector.MemoryReport;
import io.rdbkit.inspector.Prefix;
import io.rdbkit.inspector.ServerEstimate;
import io.rdbkit.inspector.ServerSettings;
import io.rdbkit.inspector.SettingsAdvice;
import io.rdbkit.inspector.SnapshotInfo;
import io.rdbkit.inspector.survey.info.Survey;
import io.rdbkit.inspector.survey.model.Directive;
import io.rdbkit.inspector.survey.model.Encoding;
import io.rdbkit.inspector.survey.model.ServerModel;
import io.rdbkit.inspector.survey.prefix.PrefixTree;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes one {@link MemoryReport}: give it each input in turn, then finish it. */
public final class Estimation {
    private record Result(
            @Override Target server,
            @Override Allocator allocator,
            @Override ServerSettings settings,
            @Override Keyspace keyspace,
            @Override long usedMemoryBytes,
            @Override List<ServerEstimate> servers,
            @Override List<SettingsAdvice> advice,
            @Override Instant referenceTime,
            @Override Map<String, KeyTotals> byExpiry,
            @Override Map<String, KeyTotals> byIdleTime,
            @Override Map<Long, KeyTotals> bySize,
            @Override List<KeyEstimate> largestKeys,
            @Override List<KeyEstimate> hottestKeys,
            @Override List<KeyEstimate> coldestKeys,
            @Override Prefix prefixes,
            @Override boolean arePrefixesExact,
            @Override Optional<Growth> growth,
            @Override List<Remark> exceededLimits,
            @Override List<Remark> remarks)
            implements MemoryReport {}

    private final MemoryOptions options;
    private final int inputCount;
    private final PrefixTree prefixes;

    /** Both sides of a comparison go into a tree of their own, so that their names are folded alike. */
    private final PrefixTree comparedPrefixes;

    private final List<Remark> remarks = new ArrayList<>();
    private @Nullable Nodes nodes;

    public Estimation(MemoryOptions options, int inputCount) {
        if (inputCount == 0) {
            throw new UsageException("an estimate needs at least one snapshot.");
        }
        boolean limitsGrowth = options.maxGrowthBytes().isPresent()
                || options.maxGrowthPercent().isPresent();
        if (limitsGrowth && options.older().isEmpty()) {
            throw new UsageException("a limit on growth needs an older snapshot to compare with.");
        }
        this.options = options;
        this.inputCount = inputCount;
        prefixes = new PrefixTree(options.separators());
        comparedPrefixes = new PrefixTree(options.separators());
    }

    /** The models of the chosen servers, or else that of the file's writer. */
    public static List<ServerModel> models(MemoryOptions options, FileHeader header) {
        return (options.servers().isEmpty() ? List.of(WrittenBy.likely(header)) : options.servers())
                .stream()
                        .map(server -> ServerModel.of(server, options.allocator(), options.settings()))
                        .toList();
    }

    private Nodes nodesFor(FileHeader header) {
        if (nodes == null) {
            List<PrefixTree> trees =
                    options.older().isEmpty() ? List.of(prefixes) : List.of(prefixes, comparedPrefixes);
            nodes = new Nodes(options, models(options, header), trees, false);
        }
        return nodes;
    }

    /** Reads one input. */
    public void read(Source input) throws IOException {
        try (RecordDecoder file = RecordDecoder.open(input)) {
            addRemarks(nodesFor(file.header()).read(input.name(), file), inputCount > 1 ? input : null);
        }
    }

    /** Reads one input in the same pass as a survey of it, which then has the remarks on the file. */
    public SnapshotInfo read(Source input, Survey survey) throws IOException {
        Nodes.Node node = nodesFor(survey.header()).new Node(input.name(), survey.header());
        SnapshotInfo info = survey.run(node::newListener);
        node.finish();
        return info;
    }

    private void addRemarks(List<Remark> fileRemarks, @Nullable Source named) {
        for (Remark remark : fileRemarks) {
            String lead = named == null ? "" : Bytes.of(named.name()) + ": ";
            remarks.add(new StatedRemark(remark.id(), remark.isWarning(), remark.count(), lead + remark.message()));
        }
    }

    /** Reads the older snapshots, if there are any, and sums up. */
    public MemoryReport finish() throws IOException {
        Nodes now = requireNonNull(nodes);
        MemoryTally sum = now.sum();
        List<ServerEstimate> servers = now.estimates();
        ServerEstimate first = servers.get(0);
        Optional<Growth> growth = options.older().isEmpty() ? Optional.empty() : Optional.of(compare(now));
        addCaveats(now.models(), first.keyspace());
        return new Result(
                first.server(),
                options.allocator(),
                options.settings(),
                first.keyspace(),
                first.usedMemoryBytes(),
                servers,
                sum.savings.advise(now.models().get(0), first.usedMemoryBytes()),
                now.latestTime().orElse(now.startTime()),
                sum.histograms.byExpiry(),
                sum.histograms.byIdleTime(),
                sum.histograms.bySize(),
                sum.largest.toList(),
                sum.hottest.toList(),
                sum.coldest.toList(),
                prefixes.finish(),
                prefixes.isExact() && comparedPrefixes.isExact(),
                growth,
                Alarms.check(options, sum, growth),
                List.copyOf(remarks));
    }

    private Growth compare(Nodes now) throws IOException {
        Nodes before = new Nodes(options.withTopCount(0), now.models().subList(0, 1), List.of(comparedPrefixes), true);
        for (Source older : options.older()) {
            try (RecordDecoder file = RecordDecoder.open(older)) {
                addRemarks(before.read(older.name(), file), older);
            }
        }
        if (before.latestTime().orElse(Instant.MIN).isAfter(now.latestTime().orElse(Instant.MAX))) {
            remarks.add(MemoryRemark.OLDER_IS_NEWER.toRemark(1, ""));
        }
        return MeasuredGrowth.of(
                before.latestTime(), before.estimates().get(0), now.estimates().get(0), comparedPrefixes);
    }

    private void addCaveats(List<ServerModel> models, Keyspace keyspace) {
        long unknown = 0;
        for (ValueType type : ValueType.values()) {
            KeyTotals keys = keyspace.byEncoding(type).get(Encoding.UNKNOWN.label());
            unknown += keys == null ? 0 : keys.keyCount();
        }
        if (unknown > 0) {
            remarks.add(MemoryRemark.UNKNOWN_LAYOUT.toRemark(unknown, ""));
        }
        for (ServerModel model : models) {
            if (!model.isMeasured()) {
                remarks.add(
                        MemoryRemark.BORROWED_MODEL.toRemark(1, model.target().name()));
            }
        }
        Map<String, String> settings = options.settings().values();
        KeyTotals lists = keyspace.byEncoding(ValueType.LIST).get(Encoding.QUICKLIST.label());
        if (lists != null && Directive.LIST_COMPRESS_DEPTH.numberIn(settings) > 0) {
            remarks.add(MemoryRemark.COMPRESSED_LISTS.toRemark(lists.keyCount(), ""));
        }
        if (inputCount > 1 && !settings.containsKey(Directive.CLUSTER_ENABLED.label())) {
            remarks.add(MemoryRemark.NO_CLUSTER_MODE.toRemark(inputCount, ""));
        }
    }
}
