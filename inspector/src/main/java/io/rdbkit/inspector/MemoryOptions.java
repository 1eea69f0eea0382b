package io.rdbkit.inspector;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.Target;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** How to estimate memory. Immutable: each {@code with} method returns a changed copy. */
public final class MemoryOptions {
    private static final int MAX_TOP_COUNT = 1000;

    /** Only a copy that no options have yet is ever changed. */
    private static final class Values {
        InfoOptions scan = InfoOptions.defaults();
        String filterName = "";
        List<Target> servers = List.of();
        Allocator allocator = Allocator.JEMALLOC;
        ServerSettings settings = ServerSettings.defaults();
        String separators = ":/|";
        int topCount = 100;
        List<Source> older = List.of();
        OptionalLong maxKeyBytes = OptionalLong.empty();
        OptionalLong maxGrowthBytes = OptionalLong.empty();
        OptionalDouble maxGrowthPercent = OptionalDouble.empty();
    }

    private final Values values;

    private MemoryOptions(Values values) {
        this.values = values;
    }

    private MemoryOptions with(Consumer<Values> change) {
        Values copy = new Values();
        copy.scan = values.scan;
        copy.filterName = values.filterName;
        copy.servers = values.servers;
        copy.allocator = values.allocator;
        copy.settings = values.settings;
        copy.separators = values.separators;
        copy.topCount = values.topCount;
        copy.older = values.older;
        copy.maxKeyBytes = values.maxKeyBytes;
        copy.maxGrowthBytes = values.maxGrowthBytes;
        copy.maxGrowthPercent = values.maxGrowthPercent;
        change.accept(copy);
        return new MemoryOptions(copy);
    }

    /** Every key, on the release that wrote the file with its own jemalloc and default settings, using all cores. */
    public static MemoryOptions defaults() {
        return new MemoryOptions(new Values());
    }

    /** Estimates for this server. A type that it cannot hold counts as on the first release that can. */
    public MemoryOptions withServer(Target server) {
        return withServers(List.of(server));
    }

    /** Compares these servers. All details, advice and limits are about the first. With none, it is the writer. */
    public MemoryOptions withServers(List<Target> servers) {
        return with(
                copy -> copy.servers = List.copyOf(servers).stream().distinct().toList());
    }

    /** Estimates for a server that was built with this allocator. */
    public MemoryOptions withAllocator(Allocator allocator) {
        return with(copy -> copy.allocator = requireNonNull(allocator));
    }

    /** Estimates for a server that has these settings. */
    public MemoryOptions withSettings(ServerSettings settings) {
        return with(copy -> copy.settings = requireNonNull(settings));
    }

    /**
     * Cuts keys into prefixes at each of these characters, which by default are {@code :/|}.
     *
     * @throws UsageException unless each is a space or an ASCII punctuation mark other than {@code *}
     */
    public MemoryOptions withSeparators(String separators) {
        if (!separators.matches("[ \\p{Punct}&&[^*]]*")) {
            throw new UsageException("separators are punctuation marks other than *, such as ':/.', not '"
                    + Bytes.of(separators) + "'.");
        }
        return with(copy -> copy.separators = separators);
    }

    /**
     * Lists this many of the largest keys, of the hottest and of the coldest. The default is 100.
     *
     * @throws UsageException unless it is from 0 to 1,000
     */
    public MemoryOptions withTopCount(int topCount) {
        if (topCount < 0 || topCount > MAX_TOP_COUNT) {
            throw new UsageException("from 0 to " + MAX_TOP_COUNT + " top keys can be listed, not " + topCount
                    + ". An export as csv has every key.");
        }
        return with(copy -> copy.topCount = topCount);
    }

    /** Counts only the keys that the filter accepts. */
    public MemoryOptions withFilter(KeyFilter filter) {
        return withFilter(filter, "");
    }

    /** The same, with the words by which a report names the filter. */
    public MemoryOptions withFilter(KeyFilter filter, String name) {
        return with(copy -> {
            copy.scan = copy.scan.withFilter(filter);
            copy.filterName = requireNonNull(name);
        });
    }

    /** Also reads these older snapshots of the same server or cluster, to tell the {@link Growth} since. */
    public MemoryOptions withOlder(List<Source> older) {
        return with(copy -> copy.older = List.copyOf(older));
    }

    /** Reports any key that costs more than this among the {@linkplain MemoryReport#exceededLimits() limits}. */
    public MemoryOptions withMaxKeyBytes(long byteCount) {
        checkLimit((double) byteCount);
        return with(copy -> copy.maxKeyBytes = OptionalLong.of(byteCount));
    }

    /** Likewise if all keys together have grown by more than this since the {@linkplain #withOlder older} ones. */
    public MemoryOptions withMaxGrowthBytes(long byteCount) {
        checkLimit((double) byteCount);
        return with(copy -> copy.maxGrowthBytes = OptionalLong.of(byteCount));
    }

    /** Likewise if they have grown by more than this percentage. */
    public MemoryOptions withMaxGrowthPercent(double percent) {
        checkLimit(percent);
        return with(copy -> copy.maxGrowthPercent = OptionalDouble.of(percent));
    }

    private static void checkLimit(double limit) {
        if (limit < 0 || !Double.isFinite(limit)) {
            throw new UsageException("a limit is a number from 0 up, not " + limit + ".");
        }
    }

    /** Works on up to this many threads. The result does not depend on it. */
    public MemoryOptions withThreads(int threads) {
        return with(copy -> copy.scan = copy.scan.withThreads(threads));
    }

    /** The first server, unless it is left to the input. */
    public Optional<Target> server() {
        return values.servers.stream().findFirst();
    }

    /** The servers to compare. There are none if it is left to the input. */
    public List<Target> servers() {
        return values.servers;
    }

    /** The server's allocator. */
    public Allocator allocator() {
        return values.allocator;
    }

    /** The server's settings. */
    public ServerSettings settings() {
        return values.settings;
    }

    /** The characters that end a prefix. */
    public String separators() {
        return values.separators;
    }

    /** How many of the largest, the hottest and the coldest keys are listed. */
    public int topCount() {
        return values.topCount;
    }

    /** Which keys are counted. */
    public KeyFilter filter() {
        return values.scan.filter();
    }

    /** The words by which a report names the filter, which may be empty. */
    public String filterName() {
        return values.filterName;
    }

    /** The snapshots that growth is measured from. */
    public List<Source> older() {
        return values.older;
    }

    /** The limit on one key. */
    public OptionalLong maxKeyBytes() {
        return values.maxKeyBytes;
    }

    /** The limit on growth in bytes. */
    public OptionalLong maxGrowthBytes() {
        return values.maxGrowthBytes;
    }

    /** The limit on growth as a percentage. */
    public OptionalDouble maxGrowthPercent() {
        return values.maxGrowthPercent;
    }

    /** The most threads that are used. */
    public int threads() {
        return values.scan.threads();
    }
}
