package io.rdbkit.encodings.internal;

import io.rdbkit.encodings.EncodingException;
import io.rdbkit.encodings.Lzf;

/**
 * Expands LZF data of any size, a piece at a time, in a fixed window. It is the one LZF decoder: {@link Lzf} runs
 * it once over whole arrays.
 */
public final class LzfExpander {
    /** How far back a copy may reach. */
    public static final int WINDOW_SIZE = 8192;

    /** The most that one instruction takes from the input. */
    public static final int MAX_INSTRUCTION_SIZE = 33;

    /** The most that one instruction adds to the output. */
    public static final int MAX_COPY_SIZE = 264;

    private int inputPosition;

    /** Where in the input the last {@link #expand} stopped. */
    public int inputPosition() {
        return inputPosition;
    }

    /**
     * Expands whole instructions until the input ends or the next one does not fit either range. Copies may reach
     * back to {@code outStart}. Bytes between the returned offset and {@code outEnd} may be overwritten.
     *
     * @return the offset after the last byte produced
     * @throws EncodingException if a copy reaches too far back, at an offset from {@code outStart}
     */
    public int expand(byte[] in, int inAt, int inEnd, byte[] out, int outStart, int outAt, int outEnd) {
        while (inAt < inEnd) {
            int control = in[inAt] & 0xFF;
            if (inEnd - inAt > MAX_INSTRUCTION_SIZE && outEnd - outAt >= 32) {
                // Literals and copies alternate at random, so a missing literal is taken as an empty one: no branch.
                int isLiteral = (control - 32) >> 31;
                int length = (control + 1) & isLiteral;
                copy16(in, inAt + 1, out, outAt);
                if (length > 16) {
                    copy16(in, inAt + 17, out, outAt + 16);
                }
                inAt += length - isLiteral;
                outAt += length;
                control = in[inAt] & 0xFF;
                if (control < 32) {
                    continue;
                }
            } else if (control < 32) {
                int length = control + 1;
                if (length > inEnd - inAt - 1 || length > outEnd - outAt) {
                    break;
                }
                System.arraycopy(in, inAt + 1, out, outAt, length);
                inAt += 1 + length;
                outAt += length;
                continue;
            }
            int isLong = (control + 32) >> 8;
            int next = inAt + 2 + isLong;
            if (next > inEnd) {
                break;
            }
            int length = (control >> 5) + 2 + (in[inAt + 1] & 0xFF & -isLong);
            int distance = ((control & 0x1F) << 8) + (in[next - 1] & 0xFF) + 1;
            if (length > outEnd - outAt) {
                break;
            }
            int from = outAt - distance;
            if (from < outStart) {
                throw new EncodingException(
                        outAt - outStart, "an LZF copy from within the data", "one from " + distance + " bytes back");
            }
            if (length <= 16 && distance >= 8 && outEnd - outAt >= 16) {
                copy16(out, from, out, outAt);
            } else {
                copyOverlapping(out, from, outAt, length);
            }
            inAt = next;
            outAt += length;
        }
        inputPosition = inAt;
        return outAt;
    }

    private static void copy16(byte[] source, int from, byte[] target, int to) {
        Endian.putLongLe(target, to, Endian.getLongLe(source, from));
        Endian.putLongLe(target, to + 8, Endian.getLongLe(source, from + 8));
    }

    /** An overlapping copy repeats a pattern, so each round can move twice as much as the last. */
    private static void copyOverlapping(byte[] out, int from, int to, int length) {
        int end = to + length;
        while (to < end) {
            int piece = Math.min(to - from, end - to);
            System.arraycopy(out, from, out, to, piece);
            to += piece;
        }
    }
}
