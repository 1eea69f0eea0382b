package io.rdbkit.encodings.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Fixed-width numbers in a byte array. A 64-bit one is a single load or store, so hot loops use those. The narrower
 * ones go byte by byte, because each use of a VarHandle costs the JIT compiler more than they would gain from it.
 */
public final class Endian {
    private static final VarHandle LONG_LE =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    static {
        // While only one kind of VarHandle is loaded, the JIT compiler builds on that, and the first use of another
        // anywhere in the process throws away every compiled loop of ours.
        VarHandle unused = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    }

    private Endian() {}

    public static short getShortLe(byte[] array, int at) {
        return (short) ((array[at] & 0xFF) | (array[at + 1] << 8));
    }

    public static int getIntLe(byte[] array, int at) {
        return (getShortLe(array, at) & 0xFFFF) | (getShortLe(array, at + 2) << 16);
    }

    public static long getLongLe(byte[] array, int at) {
        return (long) LONG_LE.get(array, at);
    }

    public static int getIntBe(byte[] array, int at) {
        return Integer.reverseBytes(getIntLe(array, at));
    }

    public static long getLongBe(byte[] array, int at) {
        return Long.reverseBytes(getLongLe(array, at));
    }

    /** Reads a signed little-endian integer of 1, 2, 3, 4 or 8 bytes. */
    public static long getSignedLe(byte[] array, int at, int byteCount) {
        if (at <= array.length - 8) {
            // One load and two shifts: widths vary from entry to entry, so a branch on them mispredicts.
            int unusedBits = 64 - 8 * byteCount;
            return getLongLe(array, at) << unusedBits >> unusedBits;
        }
        long value = array[at + byteCount - 1];
        for (int i = byteCount - 2; i >= 0; i--) {
            value = (value << 8) | (array[at + i] & 0xFF);
        }
        return value;
    }

    public static void putShortLe(byte[] array, int at, int value) {
        array[at] = (byte) value;
        array[at + 1] = (byte) (value >> 8);
    }

    public static void putIntLe(byte[] array, int at, int value) {
        putShortLe(array, at, value);
        putShortLe(array, at + 2, value >> 16);
    }

    public static void putLongLe(byte[] array, int at, long value) {
        LONG_LE.set(array, at, value);
    }

    /** Copies a range, and may overwrite up to 24 bytes after it. A short one costs no call and no branch on its size. */
    public static void copyLoosely(byte[] source, int from, byte[] target, int to, int length) {
        if (length <= 24 && from <= source.length - 24) {
            putLongLe(target, to, getLongLe(source, from));
            putLongLe(target, to + 8, getLongLe(source, from + 8));
            putLongLe(target, to + 16, getLongLe(source, from + 16));
        } else {
            System.arraycopy(source, from, target, to, length);
        }
    }

    public static void putIntBe(byte[] array, int at, int value) {
        putIntLe(array, at, Integer.reverseBytes(value));
    }

    public static void putLongBe(byte[] array, int at, long value) {
        putLongLe(array, at, Long.reverseBytes(value));
    }
}
