package io.rdbkit.encodings.internal;

import io.rdbkit.encodings.EncodingException;

/** The one LZF decoder. It expands whole strings, or data of any size a piece at a time in a fixed window. */
public final class LzfExpander {
    static final int WINDOW_BITS = 13;

    /** How far back a copy may reach. */
    public static final int WINDOW_SIZE = 1 << WINDOW_BITS;

    /** The most that one instruction takes from the input. */
    public static final int MAX_INSTRUCTION_SIZE = 33;

    /** The most that one instruction adds to the output. */
    public static final int MAX_COPY_SIZE = 264;

    /** With this much room to overwrite after the output, the fast loop runs to the very end. */
    public static final int SLACK = 32 + MAX_COPY_SIZE + 8;

    /** The longest whole string whose copies are all noted. */
    static final int MAX_NOTED_LENGTH = 128 * 1024;

    /** Copies of three bytes are two in five of all, and save about a byte each. */
    private static final int MIN_NOTED_COPY = 4;

    /** The most that one round of the fast loop reads: a literal run, and a word that starts with a copy. */
    private static final int MAX_ROUND_SIZE = MAX_INSTRUCTION_SIZE + Long.BYTES;

    /**
     * The last string's copies, for {@link LzfRecompressor}: each one's offset, then its distance less one in the low
     * {@link #WINDOW_BITS}. The array's size is a power of two, and those that do not fit wrap round.
     */
    int[] copies = new int[1];

    int copyCount;
    private int inputPosition;

    /** Where in the input the last {@link #expand} stopped. */
    public int inputPosition() {
        return inputPosition;
    }

    /**
     * Expands a range into exactly {@code length} bytes, and may overwrite those after them up to {@code roomEnd}.
     *
     * @throws EncodingException if the data is damaged or has another length; its offset counts expanded bytes
     */
    public void expandWhole(byte[] in, int inAt, int inEnd, byte[] out, int outAt, int length, int roomEnd) {
        if (copies.length <= length / 3 && length <= MAX_NOTED_LENGTH) {
            copies = new int[Integer.highestOneBit(length)];
        }
        copyCount = 0;
        inputPosition = inAt;
        // Sound data ends exactly, so the fast loop need not look where it is going. Other data is read again.
        int end = expandQuickly(in, Math.min(inEnd, in.length - MAX_ROUND_SIZE), out, outAt, outAt, roomEnd - SLACK);
        if (inputPosition > inEnd || end > outAt + length) {
            inputPosition = inAt;
            end = outAt;
        }
        if (inputPosition < inEnd) {
            end = expandCarefully(in, inEnd, out, outAt, end, outAt + length);
        }
        if (inputPosition != inEnd || end != outAt + length) {
            throw new EncodingException(
                    end - outAt,
                    "LZF data that expands to " + length + " bytes",
                    inputPosition == inEnd ? "only " + (end - outAt) : "an instruction that runs past the end");
        }
    }

    /**
     * Expands whole instructions until the input ends or the next one does not fit either range. Copies may reach
     * back to {@code outStart}. Bytes between the returned offset and {@code outEnd} may be overwritten.
     *
     * @return the offset after the last byte produced
     * @throws EncodingException if a copy reaches too far back, at an offset from {@code outStart}
     */
    public int expand(byte[] in, int inAt, int inEnd, byte[] out, int outStart, int outAt, int outEnd) {
        inputPosition = inAt;
        int end = expandQuickly(in, inEnd - MAX_ROUND_SIZE, out, outStart, outAt, outEnd - SLACK);
        return expandCarefully(in, inEnd, out, outStart, end, outEnd);
    }

    /**
     * Takes a literal run and a copy in each round, by whole words. It has no calls, as the JIT compiler would keep its
     * variables on the stack for them. It stops before a copy from too far back.
     */
    private int expandQuickly(byte[] in, int inLimit, byte[] out, int outStart, int to, int outLimit) {
        int at = inputPosition;
        int[] noted = copies;
        int count = 0;
        int control = at < inLimit ? in[at] & 0xFF : 0;
        while (at < inLimit && to <= outLimit) {
            // Literals and copies alternate at random, so a missing literal is taken as an empty one: no branch.
            int isLiteral = (control - 32) >> 31;
            Endian.putLongLe(out, to, Endian.getLongLe(in, at + 1));
            Endian.putLongLe(out, to + 8, Endian.getLongLe(in, at + 9));
            Endian.putLongLe(out, to + 16, Endian.getLongLe(in, at + 17));
            Endian.putLongLe(out, to + 24, Endian.getLongLe(in, at + 25));
            at += (control + 2) & isLiteral;
            to += (control + 1) & isLiteral;
            // Each round waits for the next control byte, so that comes in the same load as the copy.
            int word = (int) Endian.getLongLe(in, at);
            control = word & 0xFF;
            if (control < 32 || at >= inLimit) {
                continue;
            }
            int extraBits = ((control + 32) >> 5) & 8;
            int isLong = extraBits >> 3;
            int length = (control >> 5) + 2 + ((word >> 8) & 0xFF & -isLong);
            int back = ((control & 0x1F) << 8) + ((word >> 8 >> extraBits) & 0xFF);
            control = (word >>> 16 >> extraBits) & 0xFF;
            int from = to - back - 1;
            if (from < outStart) {
                break;
            }
            at += 2 + isLong;
            noted[count & (noted.length - 1)] = (to << WINDOW_BITS) + back;
            count += (MIN_NOTED_COPY - 1 - length) >>> 31;
            int end = to + length;
            if (((16 - length) | (back + 1 - length)) >= 0) {
                long first = Endian.getLongLe(out, from);
                long second = Endian.getLongLe(out, from + 8);
                Endian.putLongLe(out, to, first);
                Endian.putLongLe(out, to + 8, second);
            } else {
                // A copy from nearer than a word repeats a pattern, of which each step has twice as much as the last.
                do {
                    Endian.putLongLe(out, to, Endian.getLongLe(out, from));
                    int step = Math.min(to - from, 8);
                    to += step;
                    from += step & 8;
                } while (to < end);
            }
            to = end;
        }
        copyCount = count;
        inputPosition = at;
        return to;
    }

    /** Takes one instruction at a time, and touches no byte beyond it. */
    private int expandCarefully(byte[] in, int inEnd, byte[] out, int outStart, int to, int outEnd) {
        int at = inputPosition;
        while (at < inEnd && LzfInstruction.sizeOf(in[at] & 0xFF) <= inEnd - at) {
            int length = LzfInstruction.byteCountAt(in, at);
            int distance = LzfInstruction.distanceAt(in, at);
            if (length > outEnd - to) {
                break;
            }
            if (distance == 0) {
                System.arraycopy(in, at + 1, out, to, length);
            } else if (distance > to - outStart) {
                throw new EncodingException(
                        to - outStart, "an LZF copy from within the data", "one from " + distance + " bytes back");
            } else {
                copies[copyCount & (copies.length - 1)] = (to << WINDOW_BITS) + distance - 1;
                copyCount += length >= MIN_NOTED_COPY ? 1 : 0;
                copyOverlapping(out, to - distance, to, length);
            }
            at += LzfInstruction.sizeOf(in[at] & 0xFF);
            to += length;
        }
        inputPosition = at;
        return to;
    }

    private static void copyOverlapping(byte[] out, int from, int to, int length) {
        int end = to + length;
        while (to < end) {
            int piece = Math.min(to - from, end - to);
            System.arraycopy(out, from, out, to, piece);
            to += piece;
        }
    }
}
