package io.rdbkit.reader.commands;

import io.rdbkit.reader.Bytes;
import java.util.Arrays;

/** Turns the bytes of a command's name into text, and remembers recent ones so that this allocates nothing. */
final class CommandNames {
    /** Far more than any server's or module's command has. */
    static final int MAX_BYTES = 64;

    private static final int SLOT_COUNT = 1024;

    private final byte[][] spellings = new byte[SLOT_COUNT][0];
    private final String[] names = new String[SLOT_COUNT];

    CommandNames() {
        Arrays.fill(names, "");
    }

    /** The name in upper case, escaped as {@link Bytes#toString()} does. */
    String of(byte[] array, int start, int length) {
        int end = start + Math.min(length, MAX_BYTES);
        int hash = 0;
        for (int at = start; at < end; at++) {
            hash = 31 * hash + array[at];
        }
        int slot = (hash ^ (hash >>> 10)) & (SLOT_COUNT - 1);
        if (!Arrays.equals(spellings[slot], 0, spellings[slot].length, array, start, end)) {
            spellings[slot] = Arrays.copyOfRange(array, start, end);
            names[slot] = upperCase(spellings[slot]);
        }
        return names[slot];
    }

    private static String upperCase(byte[] bytes) {
        byte[] upper = new byte[bytes.length];
        for (int i = 0; i < bytes.length; i++) {
            upper[i] = upperCase(bytes[i]);
        }
        return Bytes.of(upper).toString();
    }

    /** A server ignores the case of ASCII letters alone. */
    static byte upperCase(byte letter) {
        return letter >= 'a' && letter <= 'z' ? (byte) (letter - ('a' - 'A')) : letter;
    }
}
