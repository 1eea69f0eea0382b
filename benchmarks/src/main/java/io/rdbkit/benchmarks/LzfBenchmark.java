package io.rdbkit.benchmarks;

import com.ning.compress.lzf.ChunkDecoder;
import com.ning.compress.lzf.ChunkEncoder;
import com.ning.compress.lzf.LZFChunk;
import com.ning.compress.lzf.LZFException;
import com.ning.compress.lzf.util.ChunkDecoderFactory;
import com.ning.compress.lzf.util.ChunkEncoderFactory;
import io.rdbkit.encodings.Lzf;
import java.util.Arrays;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** LZF on 4 MB of small values, one at a time as in a snapshot, beside compress-lzf with and without Unsafe. */
public class LzfBenchmark extends Microbenchmark {
    @Param({"listpacks", "pages"})
    public String data = "";

    @Param({"rdbkit", "ning-safe", "ning-unsafe"})
    public String codec = "";

    private final Lzf lzf = new Lzf();
    private final byte[] target = new byte[Lzf.maxCompressedLength(LZFChunk.MAX_CHUNK_LEN)];
    private ChunkEncoder encoder = ChunkEncoderFactory.safeNonAllocatingInstance(LZFChunk.MAX_CHUNK_LEN);
    private ChunkDecoder decoder = ChunkDecoderFactory.safeInstance();
    private boolean isOurs;
    private List<byte[]> values = List.of();
    private List<byte[]> compressed = List.of();

    @Setup
    public void prepare() throws LZFException {
        isOurs = codec.equals("rdbkit");
        if (codec.equals("ning-unsafe")) {
            encoder = ChunkEncoderFactory.optimalNonAllocatingInstance(LZFChunk.MAX_CHUNK_LEN);
            decoder = ChunkDecoderFactory.optimalInstance();
        }
        values = SampleValues.collect(data.equals("pages") ? SampleValues::page : SampleValues::listpack);
        // Every codec expands the same bytes.
        compressed = values.stream()
                .map(value -> Arrays.copyOf(target, lzf.compress(value, 0, value.length, target, 0)))
                .toList();
        for (int i = 0; i < values.size(); i++) {
            int length = expandValue(i);
            if (!Arrays.equals(values.get(i), Arrays.copyOf(target, length))) {
                throw new IllegalStateException(codec + " expands value " + i + " wrongly");
            }
        }
        System.out.println(codec + " stores " + compress() + " bytes");
    }

    /** Returns the bytes stored, counting a value that does not shrink at its own size. */
    @Benchmark
    public long compress() {
        long stored = 0;
        for (byte[] value : values) {
            stored += Math.min(
                    value.length, isOurs ? lzf.compress(value, 0, value.length, target, 0) : compressWithPeer(value));
        }
        return stored;
    }

    private int compressWithPeer(byte[] value) {
        int end = encoder.appendEncodedIfCompresses(value, 1.0, 0, value.length, target, 0);
        return end < 0 ? value.length : end - LZFChunk.HEADER_LEN_COMPRESSED;
    }

    @Benchmark
    public long expand() throws LZFException {
        long expanded = 0;
        for (int i = 0; i < values.size(); i++) {
            expanded += expandValue(i);
        }
        return expanded;
    }

    private int expandValue(int index) throws LZFException {
        byte[] source = compressed.get(index);
        int length = values.get(index).length;
        if (isOurs) {
            lzf.expand(source, 0, source.length, target, 0, length);
        } else {
            decoder.decodeChunk(source, 0, source.length, target, 0, length);
        }
        return length;
    }
}
