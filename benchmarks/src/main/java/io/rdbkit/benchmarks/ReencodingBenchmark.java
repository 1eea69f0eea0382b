package io.rdbkit.benchmarks;

import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.ListpackCursor;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.encodings.ZiplistCursor;
import io.rdbkit.encodings.internal.EntryWriter;
import io.rdbkit.encodings.internal.ListpackWriter;
import io.rdbkit.encodings.internal.LzfExpander;
import io.rdbkit.encodings.internal.Transcoder;
import io.rdbkit.encodings.internal.ZiplistWriter;
import java.util.Arrays;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Expanding, transcoding and compressing 4 MB of small values as a conversion does, beside the plain way. */
public class ReencodingBenchmark extends Microbenchmark {
    private static final int ROOM = 1 << 16;

    /** Its array goes on after the data, as a batch's does. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Stored(byte[] array, int storedLength, int length) {}

    @Param({"true", "false"})
    public boolean toListpacks;

    private final Lzf lzf = new Lzf();
    private final LzfExpander expander = new LzfExpander();
    private final byte[] expanded = new byte[ROOM];
    private final byte[] target = new byte[Lzf.maxCompressedLength(ROOM)];
    private EntryCursor cursor = new ZiplistCursor();
    private Transcoder transcoder = new Transcoder(new ListpackWriter());
    private List<Stored> values = List.of();

    @Setup
    public void prepare() {
        if (!toListpacks) {
            cursor = new ListpackCursor();
            transcoder = new Transcoder(new ZiplistWriter());
        }
        values = SampleValues.collect(toListpacks ? SampleValues::ziplist : SampleValues::listpack).stream()
                .map(value -> {
                    int storedLength = lzf.compress(value, 0, value.length, target, 0);
                    return new Stored(Arrays.copyOf(target, storedLength + 64), storedLength, value.length);
                })
                .toList();
    }

    @Benchmark
    public long byTableAndOldCopies() {
        long written = 0;
        for (Stored value : values) {
            transcoder.transcode(open(value), 0, value.length);
            written += transcoder.recompress(expander, target, 0);
        }
        return written;
    }

    @Benchmark
    public long byCursorAndSearch() {
        EntryWriter writer = transcoder.writer();
        long written = 0;
        for (Stored value : values) {
            writer.transcode(open(value));
            written += lzf.compress(writer.array(), 0, writer.size(), target, 0);
        }
        return written;
    }

    private EntryCursor open(Stored value) {
        expander.expandWhole(value.array, 0, value.storedLength, expanded, 0, value.length, ROOM);
        cursor.reset(expanded, 0, value.length);
        return cursor;
    }
}
