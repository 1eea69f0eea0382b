package io.rdbkit.benchmarks;

import io.rdbkit.encodings.Crc64;
import java.util.Arrays;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The checksum of 4 MB, given in pieces of one size, beside the classic loop with one table. */
public class Crc64Benchmark extends Microbenchmark {
    private static final long[] BYTE_TABLE = new long[256];

    static {
        Arrays.setAll(BYTE_TABLE, b -> Crc64.update(0, new byte[] {(byte) b}, 0, 1));
    }

    @Param({"400", "250000"})
    public int pieceLength;

    private final byte[] bytes = new byte[SampleValues.BYTE_COUNT];

    @Setup
    public void fill() {
        new Random(1).nextBytes(bytes);
        if (rdbkit() != byteTable()) {
            throw new IllegalStateException("the two checksums differ");
        }
    }

    @Benchmark
    public long rdbkit() {
        long crc = 0;
        for (int at = 0; at < bytes.length; at += pieceLength) {
            crc = Crc64.update(crc, bytes, at, Math.min(pieceLength, bytes.length - at));
        }
        return crc;
    }

    @Benchmark
    public long byteTable() {
        long crc = 0;
        for (byte b : bytes) {
            crc = BYTE_TABLE[((int) crc ^ b) & 0xFF] ^ (crc >>> 8);
        }
        return crc;
    }
}
