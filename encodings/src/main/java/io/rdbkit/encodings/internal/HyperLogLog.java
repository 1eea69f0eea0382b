package io.rdbkit.encodings.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The string in which a server keeps a HyperLogLog: {@code HYLL}, a byte that is 0 for dense or 1 for sparse, three
 * unused bytes, a cached count in 64 little-endian bits whose top bit marks it as stale, and 16,384 registers.
 *
 * <p>Dense registers take six bits each, from the low end of each byte. Sparse ones are runs:
 *
 * <pre>
 * 00xxxxxx            x + 1 zeros
 * 01xxxxxx xxxxxxxx   x + 1 zeros, big-endian
 * 1vvvvvxx            x + 1 registers that hold v + 1
 * </pre>
 *
 * <p>So {@code 71 A6 84 4E 57} is 12,711 zeros, one register that holds 2, and 3,672 zeros.
 */
public final class HyperLogLog {
    public static final int INDEX_BITS = 14;
    public static final int REGISTER_COUNT = 1 << INDEX_BITS;
    public static final int CACHE_OFFSET = 8;
    public static final int HEADER_SIZE = 16;
    public static final int DENSE_SIZE = HEADER_SIZE + REGISTER_COUNT * 6 / 8;
    public static final int MAX_SPARSE_VALUE = 32;
    public static final int MAX_VALUE_RUN = 4;

    private static final byte[] MAGIC = {'H', 'Y', 'L', 'L'};
    private static final int MAX_SHORT_ZERO_RUN = 64;
    private static final int MAX_RANK = Long.SIZE - INDEX_BITS + 1;

    private HyperLogLog() {}

    /** A sparse one that has counted nothing. */
    public static byte[] empty() {
        byte[] empty = Arrays.copyOf(MAGIC, HEADER_SIZE + 2);
        empty[MAGIC.length] = 1;
        writeRun(0, REGISTER_COUNT, empty, HEADER_SIZE);
        return empty;
    }

    /** Whether the header and the size are right. Sparse runs are not looked at. */
    public static boolean hasHeader(byte[] array, int offset, int length) {
        return length >= HEADER_SIZE
                && Arrays.equals(array, offset, offset + MAGIC.length, MAGIC, 0, MAGIC.length)
                && (isDense(array, offset) ? length == DENSE_SIZE : array[offset + MAGIC.length] == 1);
    }

    public static boolean isDense(byte[] array, int offset) {
        return array[offset + MAGIC.length] == 0;
    }

    /** What {@code PFCOUNT} gives from Redis 5.0 on, whatever is cached, or -1 if the bytes are no HyperLogLog. */
    public static long count(byte[] array, int offset, int length) {
        byte[] registers = registers(array, offset, length);
        return registers == null ? -1 : estimate(registers);
    }

    /** The registers, a byte each, or null if the bytes are no HyperLogLog. */
    public static byte @Nullable [] registers(byte[] array, int offset, int length) {
        if (!hasHeader(array, offset, length)) {
            return null;
        }
        byte[] registers = new byte[REGISTER_COUNT];
        if (isDense(array, offset)) {
            for (int index = 0; index < REGISTER_COUNT; index++) {
                registers[index] = (byte) denseRegister(array, offset, index);
            }
            return registers;
        }
        int index = 0;
        for (int at = offset + HEADER_SIZE; at < offset + length; at += runSize(array, at)) {
            if (at + runSize(array, at) > offset + length || runLength(array, at) > REGISTER_COUNT - index) {
                return null;
            }
            Arrays.fill(registers, index, index + runLength(array, at), (byte) runValue(array, at));
            index += runLength(array, at);
        }
        return index == REGISTER_COUNT ? registers : null;
    }

    /** A dense one with these registers, and the cached count of the one whose header starts the array. */
    public static byte[] dense(byte[] header, byte[] registers) {
        byte[] dense = new byte[DENSE_SIZE];
        System.arraycopy(header, 0, dense, 0, HEADER_SIZE);
        dense[MAGIC.length] = 0;
        for (int index = 0; index < REGISTER_COUNT; index++) {
            setDenseRegister(dense, index, registers[index]);
        }
        return dense;
    }

    // Four registers share three bytes.
    private static int groupAt(byte[] array, int at) {
        return (array[at] & 0xFF) | (array[at + 1] & 0xFF) << 8 | (array[at + 2] & 0xFF) << 16;
    }

    public static int denseRegister(byte[] array, int offset, int index) {
        return groupAt(array, offset + HEADER_SIZE + index / 4 * 3) >> (index % 4 * 6) & 63;
    }

    /** Sets a register of the dense one that starts the array. */
    public static void setDenseRegister(byte[] array, int index, int value) {
        int at = HEADER_SIZE + index / 4 * 3;
        int shift = index % 4 * 6;
        int group = (groupAt(array, at) & ~(63 << shift)) | value << shift;
        Endian.putShortLe(array, at, group);
        array[at + 2] = (byte) (group >> 16);
    }

    /** The bytes that the sparse run at this offset takes. */
    public static int runSize(byte[] array, int at) {
        return (array[at] & 0xC0) == 0x40 ? 2 : 1;
    }

    public static int runValue(byte[] array, int at) {
        return array[at] < 0 ? (array[at] >> 2 & 31) + 1 : 0;
    }

    /** How many registers the run stands for. */
    public static int runLength(byte[] array, int at) {
        int first = array[at];
        return 1 + (first < 0 ? first & 3 : first < 0x40 ? first : (first & 63) << 8 | (array[at + 1] & 0xFF));
    }

    /** Writes a run, unless it is empty, and returns the offset after it. */
    public static int writeRun(int value, int length, byte[] array, int at) {
        if (length == 0) {
            return at;
        }
        if (value == 0 && length > MAX_SHORT_ZERO_RUN) {
            array[at++] = (byte) (0x40 | (length - 1) >> 8);
        }
        array[at] = (byte) (value == 0 ? length - 1 : 0x80 | (value - 1) << 2 | (length - 1));
        return at + 1;
    }

    /** The improved estimator of Otmar Ertl's "New cardinality estimation algorithms for HyperLogLog sketches". */
    private static long estimate(byte[] registers) {
        int[] histogram = new int[64];
        for (byte register : registers) {
            histogram[register]++;
        }
        double m = REGISTER_COUNT;
        double sum = m * tau(1 - histogram[MAX_RANK] / m);
        for (int rank = MAX_RANK - 1; rank > 0; rank--) {
            sum = (sum + histogram[rank]) / 2;
        }
        sum += m * sigma(histogram[0] / m);
        return Math.round(0.5 / StrictMath.log(2) * m * m / sum);
    }

    /** The paper's correction for empty registers: x plus the sum over k from 1 of x^(2^k) * 2^(k-1). */
    private static double sigma(double x) {
        double sum = x;
        double power = x * x;
        for (double weight = 1; sum + power * weight != sum; weight *= 2, power *= power) {
            sum += power * weight;
        }
        return sum;
    }

    /** Its correction for full ones: a third of 1 - x less the sum over k from 1 of (1 - x^(2^-k))^2 * 2^-k. */
    private static double tau(double x) {
        double sum = 1 - x;
        double root = x;
        for (double weight = 0.5; weight > 0x1p-64; weight /= 2) {
            root = Math.sqrt(root);
            sum -= (1 - root) * (1 - root) * weight;
        }
        return sum / 3;
    }
}
