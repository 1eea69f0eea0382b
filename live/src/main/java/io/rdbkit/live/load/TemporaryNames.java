package io.rdbkit.live.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.reader.decode.Limits;
import java.util.Arrays;
import redis.clients.jedis.util.JedisClusterCRC16;

/**
 * The name under which a key is built, such as {@code user:1:rdbkit-loading:kcdb}. It starts with the key, so that access
 * rules by prefix cover it, and is always the same, so that a rerun replaces what a killed run left.
 *
 * <p>{@code RENAME} needs both names in one slot, and the last four letters see to that. A CRC is linear: putting other
 * letters in place of {@code aaaa} changes the slot by the same bits, whatever comes before them.
 */
final class TemporaryNames {
    private static final byte[] SUFFIX = ":rdbkit-loading:aaaa".getBytes(US_ASCII);
    private static final int LETTER_COUNT = 4;
    private static final byte[] LETTERS = "abcdefghijklmnopqrstuvwxyz0123456789".getBytes(US_ASCII);

    /** For each change of the slot, the number of the letters that make it. */
    private static final int[] ENDINGS = findEndings();

    private TemporaryNames() {}

    static byte[] of(byte[] key) {
        byte[] name = Arrays.copyOf(key, key.length + SUFFIX.length);
        System.arraycopy(SUFFIX, 0, name, key.length, SUFFIX.length);
        // With a hash tag the two slots are the same already, and the letters stay.
        putLetters(ENDINGS[JedisClusterCRC16.getSlot(key) ^ JedisClusterCRC16.getSlot(name)], name);
        return name;
    }

    private static int[] findEndings() {
        int[] endings = new int[Limits.SLOT_COUNT];
        byte[] letters = new byte[LETTER_COUNT];
        putLetters(0, letters);
        int first = JedisClusterCRC16.getSlot(letters);
        for (int number = 1, found = 1; found < endings.length; number++) {
            putLetters(number, letters);
            int change = JedisClusterCRC16.getSlot(letters) ^ first;
            if (change != 0 && endings[change] == 0) {
                endings[change] = number;
                found++;
            }
        }
        return endings;
    }

    private static void putLetters(int number, byte[] name) {
        for (int at = name.length - 1, rest = number; at >= name.length - LETTER_COUNT; at--, rest /= LETTERS.length) {
            name[at] = LETTERS[rest % LETTERS.length];
        }
    }
}
