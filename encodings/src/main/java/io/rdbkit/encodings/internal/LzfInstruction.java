package io.rdbkit.encodings.internal;

/**
 * What one LZF instruction says, and how one is written. Only {@link LzfExpander} tells whether it is sound.
 *
 * @param byteCount how many bytes it adds to the output
 * @param distance how far back a copy starts, or 0 for literal bytes
 */
public record LzfInstruction(int byteCount, int distance) {
    private static final int MAX_LITERALS = 32;

    /** The size of the instruction that starts with this byte. */
    public static int sizeOf(int control) {
        return control < 32 ? control + 2 : control < 0xE0 ? 2 : 3;
    }

    /** Describes the instruction at the start of the array. */
    public static LzfInstruction of(byte[] bytes) {
        return new LzfInstruction(byteCountAt(bytes, 0), distanceAt(bytes, 0));
    }

    static int byteCountAt(byte[] bytes, int at) {
        int control = bytes[at] & 0xFF;
        return control < 32 ? control + 1 : (control >> 5) + 2 + (control < 0xE0 ? 0 : bytes[at + 1] & 0xFF);
    }

    static int distanceAt(byte[] bytes, int at) {
        int control = bytes[at] & 0xFF;
        return control < 32 ? 0 : ((control & 0x1F) << 8) + (bytes[at + sizeOf(control) - 1] & 0xFF) + 1;
    }

    /** Writes a range as literal runs, and returns the offset after them. It may touch 25 bytes more. */
    public static int putLiterals(byte[] in, int from, int to, byte[] out, int outAt) {
        do {
            int count = Math.min(to - from, MAX_LITERALS);
            out[outAt] = (byte) (count - 1);
            Endian.copyLoosely(in, from, out, outAt + 1, count);
            // No literals, no control byte.
            outAt += count + (-count >>> 31);
            from += count;
        } while (from < to);
        return outAt;
    }

    /** Writes a copy from {@code back + 1} bytes back, in either form without a branch. It may touch eight bytes. */
    public static int putCopy(byte[] out, int outAt, int length, int back) {
        int isShort = (length - 9) >> 31;
        int tail = (((back & 0xFF) << 8) | ((length - 9) & 0xFF)) >> (8 & isShort);
        Endian.putLongLe(out, outAt, (Math.min(length - 2, 7) << 5) | (back >> 8) | (tail << 8));
        return outAt + 3 + isShort;
    }
}
