package io.rdbkit.benchmarks;

import io.rdbkit.encodings.Listpack;
import io.rdbkit.encodings.PackedEntry;
import io.rdbkit.encodings.PackedList;
import io.rdbkit.encodings.PackedValue;
import io.rdbkit.encodings.Ziplist;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The worst edit for a ziplist, a push at the head that widens every entry, and the same edit on a listpack. */
public class CascadeBenchmark extends Microbenchmark {
    private static final PackedValue ALMOST_WIDE = PackedValue.of("x".repeat(250));
    private static final PackedValue WIDE = PackedValue.of("x".repeat(251));

    @Param({"ziplist", "listpack"})
    public String encoding = "";

    @Param({"1000", "10000", "100000"})
    public int entries;

    private PackedList list = Ziplist.empty();

    /** The edit cannot be undone, so each call needs a new list. It is full, so the edit pays for a new array. */
    @Setup(Level.Invocation)
    public void fill() {
        list = encoding.equals("ziplist")
                ? Ziplist.withCapacity(254 * entries + 11)
                : Listpack.withCapacity(254 * entries + 7);
        for (int i = 0; i < entries; i++) {
            list.addLast(ALMOST_WIDE);
        }
        list.shrinkToFit();
    }

    @Benchmark
    public PackedEntry pushAtHead() {
        return list.addFirst(WIDE);
    }
}
