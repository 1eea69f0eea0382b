package io.rdbkit.replay.commands;

import io.rdbkit.replay.value.Slice;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** {@code BITFIELD}: integers of any width within a bitmap, highest bit first. */
final class BitFieldCommand {
    private enum Overflow {
        WRAP,
        SAT,
        FAIL
    }

    private record Field(boolean isSigned, int width, long offset) {
        static Field read(Call call) {
            Slice type = call.next();
            boolean isSigned = type.size() > 0 && type.at(0) == 'i';
            long width = type.size() > 0 && (isSigned || type.at(0) == 'u') ? numberOrMinusOne(type.from(1)) : -1;
            Slice place = call.next();
            boolean isInWidths = place.size() > 0 && place.at(0) == '#';
            long offset = numberOrMinusOne(place.from(isInWidths ? 1 : 0));
            if (width < 1 || width > (isSigned ? 64 : 63)) {
                throw Call.malformed("a bit field's type");
            }
            if (offset < 0 || offset > BitCommands.MAX_BIT_OFFSET / (isInWidths ? width : 1)) {
                throw Call.malformed("a bit field's offset");
            }
            return new Field(isSigned, (int) width, isInWidths ? offset * width : offset);
        }

        private static long numberOrMinusOne(Slice text) {
            return text.isInteger() ? text.toInteger() : -1;
        }

        long max() {
            return Long.MAX_VALUE >> (Long.SIZE - width - (isSigned ? 0 : 1));
        }

        long min() {
            return isSigned ? -max() - 1 : 0;
        }

        long get(byte[] bitmap) {
            long number = isSigned ? -BitCommands.readBit(bitmap, offset) : 0;
            for (int bit = 0; bit < width; bit++) {
                number = number << 1 | BitCommands.readBit(bitmap, offset + bit);
            }
            return number;
        }

        void set(byte[] bitmap, long number) {
            for (int bit = 0; bit < width; bit++) {
                BitCommands.writeBit(bitmap, offset + bit, number >> (width - 1 - bit) & 1);
            }
        }
    }

    private record Write(Field field, boolean adds, long operand, Overflow overflow) {
        void applyTo(byte[] bitmap) {
            BigInteger exact = BigInteger.valueOf(operand).add(BigInteger.valueOf(adds ? field.get(bitmap) : 0));
            // A server takes a negative number that is set in an unsigned field for a very large one.
            boolean isOver =
                    exact.compareTo(BigInteger.valueOf(field.max())) > 0 || (!adds && !field.isSigned && operand < 0);
            boolean isUnder = exact.compareTo(BigInteger.valueOf(field.min())) < 0;
            if (overflow == Overflow.WRAP || !(isOver || isUnder)) {
                field.set(bitmap, exact.longValue());
            } else if (overflow == Overflow.SAT) {
                field.set(bitmap, isOver ? field.max() : field.min());
            }
        }
    }

    private BitFieldCommand() {}

    static void apply(Call call) throws IOException {
        Slice key = call.next();
        List<Write> writes = new ArrayList<>();
        Overflow overflow = Overflow.WRAP;
        long endBit = 0;
        while (call.hasNext()) {
            if (call.take("OVERFLOW")) {
                overflow = call.nextWord(Overflow.values());
            } else if (call.take("GET")) {
                Field.read(call);
            } else {
                boolean adds = call.take("INCRBY");
                if (!adds && !call.take("SET")) {
                    throw call.unknownOption();
                }
                Field field = Field.read(call);
                writes.add(new Write(field, adds, call.nextInteger(), overflow));
                endBit = Math.max(endBit, field.offset + field.width);
            }
        }
        if (!writes.isEmpty()) {
            // The string grows even for a write that then overflows and is left out.
            byte[] bitmap = StringCommands.findOrAdd(call, key).extendTo((int) ((endBit + 7) / 8));
            writes.forEach(write -> write.applyTo(bitmap));
        }
    }
}
