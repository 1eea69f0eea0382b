package io.rdbkit.replay.commands;

import static java.util.Objects.requireNonNullElse;

import io.rdbkit.reader.KeyHeader;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.StringValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Strings as bitmaps, in which bit 0 is the highest of the first byte. */
final class BitCommands {
    static final long MAX_BIT_OFFSET = 8L * StringValue.MAX_LENGTH - Long.SIZE;

    private enum Operation {
        AND,
        OR,
        XOR,
        NOT,
        DIFF,
        DIFF1,
        ANDOR,
        ONE
    }

    private BitCommands() {}

    static void setBit(Call call) throws IOException {
        Slice key = call.next();
        long offset = call.nextIntegerIn(0, MAX_BIT_OFFSET);
        long bit = call.nextIntegerIn(0, 1);
        writeBit(StringCommands.findOrAdd(call, key).extendTo((int) (offset / 8) + 1), offset, bit);
    }

    static int readBit(byte[] bitmap, long offset) {
        return bitmap[(int) (offset / 8)] >> (7 - offset % 8) & 1;
    }

    static void writeBit(byte[] bitmap, long offset, long bit) {
        if (readBit(bitmap, offset) != bit) {
            bitmap[(int) (offset / 8)] ^= (byte) (0x80 >> (offset % 8));
        }
    }

    static void combine(Call call) throws IOException {
        Operation operation = call.nextWord(Operation.values());
        Slice destination = call.next();
        List<Slice> sources = new ArrayList<>();
        int length = 0;
        while (call.hasNext()) {
            sources.add(requireNonNullElse(call.database().string(call.next()), Slice.EMPTY));
            length = Math.max(length, sources.get(sources.size() - 1).size());
        }
        byte[] result = new byte[length];
        for (int at = 0; at < length; at++) {
            result[at] = (byte) combineByte(operation, sources, at);
        }
        if (length == 0) {
            call.database().remove(destination);
        } else {
            call.database().putString(destination, Slice.of(result), KeyHeader.NO_EXPIRY);
        }
    }

    private static int combineByte(Operation operation, List<Slice> sources, int at) {
        int first = byteOf(sources.get(0), at);
        // Of the other sources: the bits that are set in all, in any, in several, and in an odd number.
        int all = -1;
        int any = 0;
        int several = 0;
        int odd = 0;
        for (int source = 1; source < sources.size(); source++) {
            int bits = byteOf(sources.get(source), at);
            all &= bits;
            several |= any & bits;
            any |= bits;
            odd ^= bits;
        }
        return switch (operation) {
            case AND -> first & all;
            case OR -> first | any;
            case XOR -> first ^ odd;
            case NOT -> ~first;
            case DIFF -> first & ~any;
            case DIFF1 -> ~first & any;
            case ANDOR -> first & any;
            case ONE -> (first ^ any) & ~several;
        };
    }

    private static int byteOf(Slice source, int at) {
        return at < source.size() ? source.at(at) : 0;
    }
}
