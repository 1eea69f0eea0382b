package io.rdbkit.replay.value;

/** Unsigned 32-bit numbers in groups of seven bits, lowest first, with the top bit set on all but the last: 300 is AC 02. */
final class Varint {
    private Varint() {}

    static int size(int number) {
        return number >>> 7 == 0 ? 1 : (38 - Integer.numberOfLeadingZeros(number)) / 7;
    }

    static int read(byte[] array, int at) {
        int first = array[at];
        if (first >= 0) {
            return first;
        }
        int second = array[at + 1];
        return second >= 0 ? (first & 0x7F) | second << 7 : readSeveral(array, at);
    }

    private static int readSeveral(byte[] array, int at) {
        int number = 0;
        for (int shift = 0; ; shift += 7) {
            byte group = array[at++];
            number |= (group & 0x7F) << shift;
            if (group >= 0) {
                return number;
            }
        }
    }

    /** Returns the offset after the number. */
    static int write(int number, byte[] array, int at) {
        for (; number >>> 7 != 0; number >>>= 7) {
            array[at++] = (byte) (number | 0x80);
        }
        array[at] = (byte) number;
        return at + 1;
    }
}
