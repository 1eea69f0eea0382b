package io.rdbkit.cli.view;

import io.rdbkit.reader.Bytes;
import java.util.Locale;

/** Numbers and names as people read them, whatever the locale. */
public final class Text {
    private static final String[] BYTE_UNITS = {"kB", "MB", "GB", "TB", "PB"};

    private Text() {}

    /** Such as {@code 1,234,567}. */
    public static String count(long number) {
        StringBuilder digits = new StringBuilder(Long.toString(number));
        for (int at = digits.length() - 3; at > (number < 0 ? 1 : 0); at -= 3) {
            digits.insert(at, ',');
        }
        return digits.toString();
    }

    /** Such as {@code 1 key} and {@code 1,000 keys}. */
    public static String count(long number, String noun) {
        return count(number) + " " + noun + (number == 1 ? "" : "s");
    }

    /** Such as {@code 512 B} and {@code 431.2 MB}, in powers of 1000. */
    public static String size(long byteCount) {
        if (byteCount < 1000) {
            return byteCount + " B";
        }
        int unit = 0;
        double tenths = byteCount / 100.0;
        for (; tenths >= 9999.5 && unit < BYTE_UNITS.length - 1; unit++) {
            tenths /= 1000;
        }
        long rounded = Math.round(tenths);
        return rounded / 10 + "." + rounded % 10 + " " + BYTE_UNITS[unit];
    }

    /** A constant's name as users type it, such as {@code wrong-checksum}. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Text that may hold a file's name or an argument, with nothing left in it that can drive a terminal. */
    public static String inert(String text) {
        return Bytes.inert(text);
    }
}
