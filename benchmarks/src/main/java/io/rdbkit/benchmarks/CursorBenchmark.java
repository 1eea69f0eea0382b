package io.rdbkit.benchmarks;

import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.ListpackCursor;
import io.rdbkit.encodings.ZiplistCursor;
import io.rdbkit.encodings.internal.EntryWriter;
import io.rdbkit.encodings.internal.ListpackWriter;
import io.rdbkit.encodings.internal.ZiplistWriter;
import org.openjdk.jmh.annotations.Benchmark;

/** Walks and transcodes 4 MB of small values. With {@code -prof gc} it shows what they allocate. */
public class CursorBenchmark extends Microbenchmark {
    private final byte[][] ziplists =
            SampleValues.collect(SampleValues::ziplist).toArray(byte[][]::new);
    private final byte[][] listpacks =
            SampleValues.collect(SampleValues::listpack).toArray(byte[][]::new);
    private final ZiplistCursor ziplistCursor = new ZiplistCursor();
    private final ListpackCursor listpackCursor = new ListpackCursor();
    private final ZiplistWriter ziplistWriter = new ZiplistWriter();
    private final ListpackWriter listpackWriter = new ListpackWriter();

    @Benchmark
    public long walkZiplists() {
        return walk(ziplists, ziplistCursor);
    }

    @Benchmark
    public long walkListpacks() {
        return walk(listpacks, listpackCursor);
    }

    @Benchmark
    public long transcodeToListpacks() {
        return transcode(ziplists, ziplistCursor, listpackWriter);
    }

    @Benchmark
    public long transcodeToZiplists() {
        return transcode(listpacks, listpackCursor, ziplistWriter);
    }

    private static long walk(byte[][] values, EntryCursor cursor) {
        long sum = 0;
        for (byte[] value : values) {
            cursor.reset(value, 0, value.length);
            while (cursor.next()) {
                sum += cursor.isInteger() ? cursor.integer() : cursor.dataLength();
            }
        }
        return sum;
    }

    private static long transcode(byte[][] values, EntryCursor cursor, EntryWriter writer) {
        long written = 0;
        for (byte[] value : values) {
            cursor.reset(value, 0, value.length);
            writer.transcode(cursor);
            written += writer.size();
        }
        return written;
    }
}
