package io.rdbkit.converter;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.converter.flags.Escapes;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.decode.Limits;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the kinds of value that the command's flags take. For a bad one, each method throws a {@link UsageException}
 * that names {@code option}.
 */
public final class FlagValues {
    private FlagValues() {}

    /** A key as rdbkit shows it: UTF-8, with {@code \xHH} for any byte and a doubled backslash for one. */
    public static Bytes key(String text) {
        return Escapes.remove(text.getBytes(UTF_8), false);
    }

    /** Prefixes and what replaces them, each as {@code FROM=TO}, with the escapes of a {@link #key}. */
    public static Map<Bytes, Bytes> renamings(List<String> texts, String option) {
        Map<Bytes, Bytes> prefixes = new HashMap<>();
        for (String text : texts) {
            String[] ends = text.split("=", -1);
            if (ends.length != 2) {
                throw new UsageException(option + " takes two prefixes, such as user:=u: or =eu: to add one, not '"
                        + text + "'. Write an = within a prefix as \\x3d.");
            }
            if (prefixes.put(key(ends[0]), key(ends[1])) != null) {
                throw new UsageException(option + " renames '" + ends[0] + "' twice. Name it once.");
            }
        }
        return prefixes;
    }

    /** Kinds of loss by their labels, or all of them for {@code all}. */
    public static Set<LossKind> lossKinds(List<String> labels) {
        Set<LossKind> kinds = EnumSet.noneOf(LossKind.class);
        for (String label : labels) {
            kinds.addAll(
                    label.strip().equalsIgnoreCase("all")
                            ? List.of(LossKind.values())
                            : List.of(LossKind.parse(label)));
        }
        return kinds;
    }

    /** A database's number, with or without the {@code db} that {@code INFO} puts before it. */
    public static int database(String text, String option) {
        String digits = text.strip().toLowerCase(Locale.ROOT).replaceFirst("^db", "");
        if (!digits.matches("\\d{1,9}")) {
            throw new UsageException(option + " takes a database's number, such as 0, not '" + text + "'.");
        }
        return Integer.parseInt(digits);
    }

    /** Slots and ranges of slots, such as {@code 0-5460,7000}. */
    public static BitSet slots(String text, String option) {
        BitSet slots = new BitSet();
        for (String range : text.split(",", -1)) {
            Matcher bounds = Pattern.compile("\\s*(\\d{1,5})\\s*(?:-\\s*(\\d{1,5})\\s*)?")
                    .matcher(range);
            int first = bounds.matches() ? Integer.parseInt(bounds.group(1)) : Limits.SLOT_COUNT;
            int last = first < Limits.SLOT_COUNT && bounds.group(2) != null ? Integer.parseInt(bounds.group(2)) : first;
            if (last < first || last >= Limits.SLOT_COUNT) {
                throw new UsageException(
                        option + " takes slots from 0 to 16383, such as 0-5460,7000, not '" + range + "'.");
            }
            slots.set(first, last + 1);
        }
        return slots;
    }

    /** A time with its zone, or seconds or milliseconds since 1970. A time with no zone would be a guess. */
    public static Instant time(String text, String option) {
        String time = text.strip().toUpperCase(Locale.ROOT);
        if (time.equals("NOW")) {
            return Instant.now();
        }
        if (time.matches("\\d{9,10}|\\d{12,13}")) {
            return Instant.ofEpochMilli(Long.parseLong(time) * (time.length() <= 10 ? 1000 : 1));
        }
        try {
            if (time.matches("\\d{4}-.*")) {
                return OffsetDateTime.parse(time.replaceFirst(" ?UTC$", "Z").replace(' ', 'T'))
                        .toInstant();
            }
        } catch (DateTimeParseException e) {
            throw badTime(text, option);
        }
        throw badTime(text, option);
    }

    private static UsageException badTime(String text, String option) {
        return new UsageException(option
                + " takes a time with its zone, such as 2026-01-31T12:00:00Z, or seconds or milliseconds since 1970, not '"
                + text + "'.");
    }
}
