package io.rdbkit.inspector.fuzz;

import static io.rdbkit.inspector.fuzz.FuzzTarget.check;

import io.rdbkit.encodings.EncodingException;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.reader.decode.Packing;
import java.util.Arrays;
import java.util.List;

/** The cursors and LZF, whose own exception is {@link EncodingException}. */
final class EncodingChecks {
    private static final List<Packing> PACKINGS =
            List.of(Packing.ZIPLIST, Packing.LISTPACK, Packing.ZIPMAP, Packing.INTSET);
    private static final Lzf LZF = new Lzf();

    private EncodingChecks() {}

    /** Entries follow each other within the structure, and the bytes round it make no difference. */
    static void cursors(byte[] input, int variation) {
        byte[] padded = new byte[input.length + 32];
        Arrays.fill(padded, (byte) variation);
        System.arraycopy(input, 0, padded, 16, input.length);
        for (Packing packing : PACKINGS) {
            check(
                    walk(packing, input, 0, input.length).equals(walk(packing, padded, 16, input.length)),
                    "a cursor looks outside its structure");
        }
    }

    private static String walk(Packing packing, byte[] array, int start, int length) {
        EntryCursor entries = packing.newCursor();
        long digest = 0;
        try {
            entries.reset(array, start, length);
            for (int next = entries.entryOffset(); entries.next(); next += entries.entrySize()) {
                int end = next + entries.entrySize();
                check(entries.entryOffset() == next && end > next && end <= start + length, "an entry is out of place");
                check(entries.dataOffset() + entries.dataLength() <= end, "data lies outside its entry");
                digest = 31 * digest + (entries.isInteger() ? entries.integer() : entries.dataLength());
            }
            return Long.toString(digest);
        } catch (EncodingException e) {
            return e.getMessage();
        }
    }

    /** Any bytes survive compression, and expanding any bytes stays within the range given. */
    static void lzf(byte[] input, int variation) {
        byte[] compressed = new byte[Lzf.maxCompressedLength(input.length)];
        byte[] back = new byte[input.length];
        LZF.expand(compressed, 0, LZF.compress(input, 0, input.length, compressed, 0), back, 0, back.length);
        check(Arrays.equals(input, back), "compression changes the bytes");

        int length = variation * variation / 8;
        byte[] target = new byte[length + 32];
        try {
            LZF.expand(input, 0, input.length, target, 16, length);
        } catch (EncodingException e) {
            check(e.offset() <= length, "damage is placed past the end");
        }
        byte[] zeros = new byte[16];
        check(
                Arrays.equals(target, 0, 16, zeros, 0, 16)
                        && Arrays.equals(target, 16 + length, 32 + length, zeros, 0, 16),
                "expansion writes outside its range");
    }
}
