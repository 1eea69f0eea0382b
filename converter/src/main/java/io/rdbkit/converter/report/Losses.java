package io.rdbkit.converter.report;

import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.decode.RdbString;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Counts what is lost, by kind, and keeps the first few names. Not thread-safe: each worker has its own. */
public final class Losses {
    private static final int MAX_SAMPLES = 5;
    private static final int MAX_SAMPLE_BYTES = 256;

    private static final class Entry {
        long count;
        long elementCount;
        final Set<Bytes> samples = new LinkedHashSet<>();
    }

    private final Map<LossKind, Entry> entries = new EnumMap<>(LossKind.class);

    private boolean isSampling = true;

    public Losses() {}

    /** Counts one key or record, whose name is in memory. */
    public void add(LossKind kind, ByteView name) {
        Entry entry = count(kind, 1);
        if (isSampling && entry.samples.size() < MAX_SAMPLES) {
            entry.samples.add(Bytes.of(name.array(), name.offset(), (int) Math.min(name.length(), MAX_SAMPLE_BYTES)));
        }
    }

    /** Counts one key, of whose fields or members so many are affected. */
    public void add(LossKind kind, ByteView name, long elementCount) {
        add(kind, name);
        count(kind, 0).elementCount += elementCount;
    }

    public void add(LossKind kind, Bytes name) {
        add(kind, view(name));
    }

    static ByteView view(Bytes name) {
        RdbString view = new RdbString();
        view.set(name.toByteArray(), 0, name.length());
        return view;
    }

    /** Says whether the names that follow may be kept as samples. They are counted either way. */
    public void setSampling(boolean keepsNames) {
        isSampling = keepsNames;
    }

    /** Counts things that have no names. */
    public void add(LossKind kind, long count) {
        if (count > 0) {
            count(kind, count);
        }
    }

    /** Counts things of a few sorts, all of which become samples. */
    public void addListed(LossKind kind, long count, List<Bytes> sorts) {
        if (count > 0) {
            count(kind, count).samples.addAll(sorts);
        }
    }

    /** Counts what follows a snapshot, if that is data. */
    public void addTrailer(Ending ending) {
        if (ending.trailer() == Ending.Trailer.UNKNOWN) {
            add(LossKind.TRAILING_BYTES, ending.trailerByteCount());
        } else {
            add(LossKind.LATER_COMMANDS, ending.commandCount());
        }
    }

    private Entry count(LossKind kind, long count) {
        Entry entry = entries.computeIfAbsent(kind, unused -> new Entry());
        entry.count += count;
        return entry;
    }

    /** Adds these losses to those of earlier records, and forgets them here. */
    public void moveTo(Losses total) {
        if (entries.isEmpty()) {
            return;
        }
        entries.forEach((kind, entry) -> {
            Entry sum = total.count(kind, entry.count);
            sum.elementCount += entry.elementCount;
            for (Bytes sample : entry.samples) {
                if (sum.samples.size() < MAX_SAMPLES) {
                    sum.samples.add(sample);
                }
            }
        });
        entries.clear();
    }

    public boolean has(LossKind kind) {
        return entries.containsKey(kind);
    }

    public boolean areWithin(Set<LossKind> allowed) {
        return entries.isEmpty() || allowed.containsAll(entries.keySet());
    }

    public List<Loss> toList(Set<LossKind> allowed) {
        List<Loss> losses = new ArrayList<>();
        for (Map.Entry<LossKind, Entry> entry : entries.entrySet()) {
            losses.add(new CountedLoss(
                    entry.getKey(),
                    entry.getValue().count,
                    entry.getValue().elementCount,
                    List.copyOf(entry.getValue().samples),
                    allowed.contains(entry.getKey())));
        }
        return List.copyOf(losses);
    }
}
