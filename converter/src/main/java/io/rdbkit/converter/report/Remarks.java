package io.rdbkit.converter.report;

import io.rdbkit.converter.Remark;
import io.rdbkit.reader.Bytes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;

/**
 * Counts remarks by kind, each with its first place and a few names. Sums do not depend on how the records were shared
 * out among workers. Not thread-safe: each worker has its own.
 */
public final class Remarks<K extends RemarkKind> {
    private static final int MAX_NAMES = 20;

    /** Where something was seen: an offset in the expanded snapshot, and the key there if it is worth naming. */
    public record Place(long offset, OptionalInt database, Optional<Bytes> key) {
        private static final Place NOWHERE = new Place(Long.MAX_VALUE);

        public Place(long offset) {
            this(offset, OptionalInt.empty(), Optional.empty());
        }
    }

    private static final class Sightings {
        long count;
        Place first = Place.NOWHERE;
        final TreeSet<String> names = new TreeSet<>();
    }

    private final Map<K, Sightings> byKind = new LinkedHashMap<>();

    public Remarks() {}

    public void add(K kind, long count) {
        if (count > 0) {
            sightings(kind).count += count;
        }
    }

    public void add(K kind, long count, long offset) {
        if (count > 0) {
            add(kind, count, new Place(offset));
        }
    }

    public void add(K kind, long count, Place place) {
        Sightings seen = sightings(kind);
        seen.count += count;
        seen.first = place.offset < seen.first.offset ? place : seen.first;
    }

    /** Adds a name that is safe to show, without counting. */
    public void name(K kind, String name) {
        TreeSet<String> names = sightings(kind).names;
        if (names.add(name) && names.size() > MAX_NAMES + 1) {
            names.pollLast();
        }
    }

    private Sightings sightings(K kind) {
        Sightings seen = byKind.get(kind);
        return seen != null ? seen : byKind.computeIfAbsent(kind, unused -> new Sightings());
    }

    public void addAll(Remarks<K> other) {
        other.byKind.forEach((kind, seen) -> {
            add(kind, seen.count, seen.first);
            seen.names.forEach(name -> name(kind, name));
        });
    }

    public void clear() {
        byKind.clear();
    }

    /** The kinds so far, in the order in which they were first added. */
    public Set<K> kinds() {
        return Collections.unmodifiableSet(byKind.keySet());
    }

    public long count(K kind) {
        return byKind.containsKey(kind) ? sightings(kind).count : 0;
    }

    public Place firstPlace(K kind) {
        return byKind.containsKey(kind) ? sightings(kind).first : Place.NOWHERE;
    }

    public Set<String> names(K kind) {
        return byKind.containsKey(kind) ? sightings(kind).names : Set.of();
    }

    /** The remarks, in the order of their table. */
    public List<Remark> toList() {
        return kinds().stream()
                .filter(kind -> count(kind) > 0)
                .sorted(Comparator.<K>comparingInt(RemarkKind::ordinal).thenComparing(RemarkKind::name))
                .map(kind -> kind.toRemark(count(kind), detail(kind)))
                .toList();
    }

    private String detail(K kind) {
        List<String> names = new ArrayList<>(names(kind));
        if (names.size() > MAX_NAMES) {
            names.set(MAX_NAMES, "and more");
        }
        return names.isEmpty() ? Long.toString(firstPlace(kind).offset) : String.join(", ", names);
    }
}
