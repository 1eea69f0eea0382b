package io.rdbkit.live.load;

import io.rdbkit.inspector.MemoryEstimator;
import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.live.ServerException;
import io.rdbkit.live.topology.NodeFacts;
import io.rdbkit.live.wire.Endpoint;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.KeyHeader;
import java.io.IOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * Holds each master's share of the data against its {@code maxmemory}, by the estimate of {@code rdbkit memory}. Keys
 * that the master has already are taken to need no more room, so that a rerun is not refused for what it wrote itself.
 */
final class MemoryNeeds {
    /** The stored size of a master's keys. */
    private static final class Share {
        long allBytes;
        long existingBytes;
    }

    private final LoadContext load;
    private final Map<Endpoint, Share> shares = new HashMap<>();

    MemoryNeeds(LoadContext load) {
        this.load = load;
    }

    void add(Endpoint owner, long recordSize) {
        shareOf(owner).allBytes += recordSize;
    }

    void addExisting(Endpoint owner, long recordSize) {
        shareOf(owner).existingBytes += recordSize;
    }

    private Share shareOf(Endpoint owner) {
        return shares.computeIfAbsent(owner, unused -> new Share());
    }

    void check(LoadPlan plan) throws IOException {
        for (Endpoint master : load.topology().masters()) {
            NodeFacts facts = load.topology().factsOf(master);
            Share share = shareOf(master);
            long limit = facts.number("maxmemory").orElse(0);
            if (facts.number("used_memory").isEmpty()) {
                load.account().tally.note(LoadNote.MEMORY_UNCHECKED, 1);
            } else if (limit > 0 && share.allBytes > share.existingBytes) {
                long used = facts.number("used_memory").getAsLong()
                        - facts.number("mem_not_counted_for_evict").orElse(0);
                double needed = estimate(master, plan) * (1 - (double) share.existingBytes / share.allBytes);
                if (needed > limit - used) {
                    throw new ServerException(String.format(
                            Locale.ROOT,
                            "%s has %.1f MB left under its `maxmemory`%s, and the keys need about %.1f MB. Raise it, or load fewer keys.",
                            load.serverName(),
                            Math.max(limit - used, 0) / 1e6,
                            load.topology().isCluster() ? " on " + master : "",
                            needed / 1e6));
                }
            }
        }
    }

    private long estimate(Endpoint master, LoadPlan plan) throws IOException {
        BitSet slots = load.topology().slotsOf(master);
        long now = load.topology().nowMillis();
        KeyFilter isAlive = key -> key.expiresAtMillis() == KeyHeader.NO_EXPIRY || key.expiresAtMillis() > now;
        MemoryOptions options = MemoryOptions.defaults()
                .withServer(load.topology()
                        .factsOf(master)
                        .target()
                        .orElse(load.intake().target()))
                .withFilter(plan.and(isAlive).and(KeyFilter.inSlots(slots)))
                .withSeparators("")
                .withTopCount(0)
                .withThreads(load.options().conversion().threads());
        return MemoryEstimator.estimate(load.staged().source(), options)
                .keyspace()
                .total()
                .byteCount();
    }
}
