package io.rdbkit.reader.decode;

import java.io.IOException;

/**
 * Tells a block of zeros from records. Zeros are well-formed: {@code 00 00 00} is a string key with an empty name and an
 * empty value. But a database has only one such name, so five zeros in place of a record are damage.
 */
final class ZeroBlocks {
    private static final int ZEROS_FOR_A_REPEAT = 5;

    /** No value takes more zeros than this. An empty stream takes ten, and an empty cron job the most. */
    private static final int LONGEST_ZERO_VALUE = 19;

    /** An empty field and value, and eight bytes of expiry. */
    private static final int LONGEST_ZERO_ROW = 10;

    /** An expiry may come before a row's member. */
    private static final int ZEROS_TO_AN_EMPTY_MEMBER = 2;

    private static final String ADVICE =
            "Zeros stand where a disk lost a block, or a copy did not finish. Copy the file again, or keep the rest with `rdbkit salvage`.";

    private ZeroBlocks() {}

    /**
     * Throws if the key whose name has just been read runs into such a block. This is asked before a key is handed out,
     * since a block that starts inside a name would otherwise give a name that never existed.
     *
     * @param isFraming whether the bytes may go on beyond what the input has
     */
    static void refuseAfterName(RdbInput in, StoredType type, long typeOffset, boolean isFraming) throws IOException {
        if (mayBeAtZero(in)) {
            boolean isBlank = type == StoredType.STRING && in.offset() == typeOffset + 2;
            int zeroCount = ZEROS_FOR_A_REPEAT + (isBlank ? -2 : type == StoredType.STRING ? 1 : LONGEST_ZERO_VALUE);
            if (areZeros(in, zeroCount, isFraming)) {
                throw in.damage(
                                typeOffset,
                                "a record",
                                isBlank ? "a block of zeros" : "one that runs into a block of zeros")
                        .advise(ADVICE);
            }
        }
    }

    /**
     * Throws if zeros stand for the next two rows of a collection that can have only one empty member. They would use up
     * its count, and the rows that are then left over can read as keys.
     */
    static void refuseAtRow(RdbInput in) throws IOException {
        if (mayBeAtZero(in) && areZeros(in, LONGEST_ZERO_ROW + ZEROS_TO_AN_EMPTY_MEMBER, false)) {
            throw in.damage(in.offset(), "an element", "a block of zeros").advise(ADVICE);
        }
    }

    private static boolean mayBeAtZero(RdbInput in) {
        return in.position == in.limit || in.array[in.position] == 0;
    }

    private static boolean areZeros(RdbInput in, int count, boolean needsAll) throws IOException {
        for (int i = 0; i < count; i++) {
            if (needsAll) {
                in.require(i + 1, "value");
            }
            if (!in.mayHave(i + 1) || in.array[in.position + i] != 0) {
                return false;
            }
        }
        return true;
    }
}
