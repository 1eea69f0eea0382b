package io.rdbkit.reader.decode;

/** A key's cluster slot: the low 14 bits of the XMODEM CRC-16 of its name, or of its hash tag if it has one. */
public final class HashSlot {
    private static final int[] TABLE = new int[256];

    static {
        for (int b = 0; b < 256; b++) {
            int crc = b << 8;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : 0x1021);
            }
            TABLE[b] = crc;
        }
    }

    private HashSlot() {}

    public static int of(byte[] key, int offset, int length) {
        int end = offset + length;
        int open = indexOf(key, '{', offset, end);
        int close = indexOf(key, '}', open + 1, end);
        boolean tagged = close < end && close > open + 1;
        int crc = 0;
        for (int at = tagged ? open + 1 : offset; at < (tagged ? close : end); at++) {
            crc = (crc << 8) ^ TABLE[((crc >>> 8) ^ key[at]) & 0xFF];
        }
        return crc & 0x3FFF;
    }

    private static int indexOf(byte[] key, char wanted, int from, int end) {
        int at = from;
        while (at < end && key[at] != wanted) {
            at++;
        }
        return at;
    }
}
