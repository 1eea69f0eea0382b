package io.rdbkit.converter.report;

import java.util.Locale;

/** Spells constants and counts as every report does. */
public final class Labels {
    private Labels() {}

    /** A constant's name as users read and type it, such as {@code end-mark}. */
    public static String of(Enum<?> constant) {
        return of(constant.name());
    }

    static String of(String constantName) {
        return constantName.toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Such as {@code 1 key} and {@code 1,000 libraries}. */
    public static String count(long number, String noun) {
        return String.format(
                Locale.ROOT, "%,d %s", number, number == 1 ? noun : noun.replaceFirst("y$(?<!key)", "ie") + "s");
    }
}
