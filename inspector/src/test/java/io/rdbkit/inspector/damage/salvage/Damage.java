package io.rdbkit.inspector.damage.salvage;

import java.util.Arrays;
import java.util.Random;

/** What befalls a large value. A hole is 512 bytes or 4 KiB, of zeros or of noise. */
enum Damage {
    CUT_INSIDE,
    HOLE_INSIDE,
    HOLE_OVER_ITS_START,
    HOLE_OVER_ITS_END,
    /** Three holes in the value, one before it and one after it, so that the size hint proves little. */
    HOLES_ALL_OVER,
    HOLE_AND_CUT;

    byte[] apply(byte[] sound, int start, int end, Random random) {
        byte[] bytes = sound.clone();
        int size = random.nextBoolean() ? 512 : 4096;
        switch (this) {
            case CUT_INSIDE -> {}
            case HOLE_INSIDE, HOLE_AND_CUT -> punch(bytes, random.nextInt(start, end), size, random);
            case HOLE_OVER_ITS_START -> punch(bytes, start - random.nextInt(size), size, random);
            case HOLE_OVER_ITS_END -> punch(bytes, end - 1 - random.nextInt(size), size, random);
            case HOLES_ALL_OVER -> {
                random.ints(3, start, end).forEach(at -> punch(bytes, at, size, random));
                punch(bytes, random.nextInt(start), size, random);
                punch(bytes, random.nextInt(end, bytes.length), size, random);
            }
        }
        return this == CUT_INSIDE || this == HOLE_AND_CUT ? Arrays.copyOf(bytes, random.nextInt(start, end)) : bytes;
    }

    private static void punch(byte[] bytes, int at, int size, Random random) {
        byte[] hole = new byte[size];
        if (random.nextBoolean()) {
            random.nextBytes(hole);
        }
        // The header stays, since nothing else says which server's types the file has.
        int start = Math.min(Math.max(at, 128), bytes.length);
        System.arraycopy(hole, 0, bytes, start, Math.min(size, bytes.length - start));
    }
}
