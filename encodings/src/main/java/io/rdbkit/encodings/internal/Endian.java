package io.rdbkit.encodings.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Fixed-width numbers in a byte array, each one bounds check and one machine load or store. */
public final class Endian {
    private static final VarHandle SHORT_LE =
            MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INT_LE = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONG_LE =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Endian() {}

    public static short getShortLe(byte[] array, int at) {
        return (short) SHORT_LE.get(array, at);
    }

    public static int getIntLe(byte[] array, int at) {
        return (int) INT_LE.get(array, at);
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
        SHORT_LE.set(array, at, (short) value);
    }

    public static void putIntLe(byte[] array, int at, int value) {
        INT_LE.set(array, at, value);
    }

    public static void putLongLe(byte[] array, int at, long value) {
        LONG_LE.set(array, at, value);
    }

    public static void putIntBe(byte[] array, int at, int value) {
        putIntLe(array, at, Integer.reverseBytes(value));
    }

    public static void putLongBe(byte[] array, int at, long value) {
        putLongLe(array, at, Long.reverseBytes(value));
    }
}
