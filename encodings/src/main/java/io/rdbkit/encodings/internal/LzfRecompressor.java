package io.rdbkit.encodings.internal;

import static io.rdbkit.encodings.internal.LzfExpander.WINDOW_BITS;

/**
 * Compresses a transcoded structure without searching it. A ziplist and its listpack repeat themselves in the same
 * places, so each copy in the source's LZF data is moved to where its bytes went, and measured again there. A copy is
 * thus only a hint: a wrong one costs space, never data.
 */
final class LzfRecompressor {
    /** How many bytes after the data may be read. */
    static final int SLACK = 32;

    private static final int BACK_MASK = LzfExpander.WINDOW_SIZE - 1;

    private LzfRecompressor() {}

    /**
     * Returns the offset after the compressed data, and uses up the source's copies.
     *
     * @param shifts for each byte of the source, the low eight bits of how far it moved
     */
    static int compress(LzfExpander source, byte[] shifts, byte[] in, int length, byte[] out, int outAt) {
        move(source.copies, source.copyCount, shifts, length);
        return write(source.copies, source.copyCount, in, length, out, outAt);
    }

    /** Whatever the shifts say, the copies stay in order and within the data. */
    private static void move(int[] copies, int count, byte[] shifts, int end) {
        int shift = 0;
        int moved = 1;
        for (int i = 0; i < count; i++) {
            int at = copies[i] >> WINDOW_BITS;
            int back = copies[i] & BACK_MASK;
            shift += (byte) (shifts[at] - shift);
            back += (byte) (shift - shifts[at - back - 1]);
            moved = Math.max(moved, Math.min(at + shift, end));
            copies[i] = (moved << WINDOW_BITS) | Math.min(back & BACK_MASK, moved - 1);
        }
        copies[count] = end << WINDOW_BITS;
    }

    /** A copy may run on up to the next one, so no round waits for the length that the last one measured. */
    private static int write(int[] copies, int count, byte[] in, int end, byte[] out, int outAt) {
        int done = 0;
        for (int i = 0; i < count; i++) {
            int copy = copies[i];
            int at = copy >> WINDOW_BITS;
            int from = at - (copy & BACK_MASK) - 1;

            int bits = Long.numberOfTrailingZeros(Endian.getLongLe(in, at) ^ Endian.getLongLe(in, from));
            bits += Long.numberOfTrailingZeros(Endian.getLongLe(in, at + 8) ^ Endian.getLongLe(in, from + 8))
                    & -(bits >> 6);
            int length = Math.min(bits >> 3, (copies[i + 1] >> WINDOW_BITS) - at);
            if (length < 3) {
                continue;
            }
            if (length == 16) {
                do {
                    bits = Long.numberOfTrailingZeros(
                            Endian.getLongLe(in, at + length) ^ Endian.getLongLe(in, from + length));
                    length += bits >> 3;
                } while (bits == 64 && length < LzfExpander.MAX_COPY_SIZE && at + length < end);
                length = Math.min(length, (copies[i + 1] >> WINDOW_BITS) - at);
            }
            do {
                int piece = Math.min(at - done, 32);
                out[outAt] = (byte) (piece - 1);
                Endian.putLongLe(out, outAt + 1, Endian.getLongLe(in, done));
                Endian.putLongLe(out, outAt + 9, Endian.getLongLe(in, done + 8));
                Endian.putLongLe(out, outAt + 17, Endian.getLongLe(in, done + 16));
                Endian.putLongLe(out, outAt + 25, Endian.getLongLe(in, done + 24));
                // No literals, no control byte.
                outAt += piece + (-piece >>> 31);
                done += piece;
            } while (done < at);
            done += length;
            outAt = LzfInstruction.putCopy(out, outAt, length, copy & BACK_MASK);
        }
        return LzfInstruction.putLiterals(in, done, end, out, outAt);
    }
}
