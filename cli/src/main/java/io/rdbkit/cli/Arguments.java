package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the kinds of value that several options take. Each throws {@link UsageException} for a bad one. */
final class Arguments {
    static final String STANDARD_STREAM = "-";

    private static final int SLOT_COUNT = 16384;

    private Arguments() {}

    /** Java reads arguments in the locale's encoding, and what does not fit that is lost before the program starts. */
    static void checkDecoded(String... arguments) {
        for (String argument : arguments) {
            if (argument.indexOf(0xFFFD) >= 0) {
                throw new UsageException(
                        "'" + argument.replace((char) 0xFFFD, '?')
                                + "' has bytes that are not text in this locale. Run with LC_ALL=C.UTF-8. In a key or pattern, a byte can also be written as \\xHH.");
            }
        }
    }

    /** A key as rdbkit shows it: UTF-8, with {@code \xHH} for any byte and a doubled backslash for one. */
    static Bytes key(String text) {
        return unescape(text, false);
    }

    /** A glob, in which {@code \xHH} stands for that very byte. Its other backslashes are the glob's own. */
    static Bytes glob(String text) {
        return unescape(text, true);
    }

    private static Bytes unescape(String text, boolean keepsBackslashes) {
        byte[] typed = text.getBytes(UTF_8);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int at = 0; at < typed.length; at++) {
            boolean escapes = typed[at] == '\\' && at + 1 < typed.length;
            boolean isByte = escapes
                    && typed[at + 1] == 'x'
                    && at + 3 < typed.length
                    && HexFormat.isHexDigit(typed[at + 2])
                    && HexFormat.isHexDigit(typed[at + 3]);
            boolean isBackslash = escapes && typed[at + 1] == '\\';
            if (keepsBackslashes && (isByte || isBackslash)) {
                bytes.write('\\');
            }
            bytes.write(
                    isByte
                            ? HexFormat.fromHexDigit(typed[at + 2]) << 4 | HexFormat.fromHexDigit(typed[at + 3])
                            : typed[at]);
            at += isByte ? 3 : isBackslash ? 1 : 0;
        }
        return Bytes.of(bytes.toByteArray());
    }

    /** A database's number, with or without the {@code db} that {@code INFO} puts before it. */
    static int database(String text, String option) {
        String digits = text.strip().toLowerCase(Locale.ROOT).replaceFirst("^db", "");
        if (!digits.matches("\\d{1,9}")) {
            throw new UsageException(option + " takes a database's number, such as 0, not '" + text + "'.");
        }
        return Integer.parseInt(digits);
    }

    /** Slots and ranges of slots, such as {@code 0-5460,7000}. */
    static BitSet slots(String text, String option) {
        BitSet slots = new BitSet();
        for (String range : text.split(",", -1)) {
            Matcher bounds = Pattern.compile("\\s*(\\d{1,5})\\s*(?:-\\s*(\\d{1,5})\\s*)?")
                    .matcher(range);
            int first = bounds.matches() ? Integer.parseInt(bounds.group(1)) : SLOT_COUNT;
            int last = first < SLOT_COUNT && bounds.group(2) != null ? Integer.parseInt(bounds.group(2)) : first;
            if (last < first || last >= SLOT_COUNT) {
                throw new UsageException(
                        option + " takes slots from 0 to 16383, such as 0-5460,7000, not '" + range + "'.");
            }
            slots.set(first, last + 1);
        }
        return slots;
    }

    /** A time with its zone, or seconds or milliseconds since 1970. A time with no zone would be a guess. */
    static Instant time(String text, String option) {
        String time = text.strip().toUpperCase(Locale.ROOT);
        if (time.equals("NOW")) {
            return Instant.now();
        }
        if (time.matches("\\d{9,10}|\\d{12,13}")) {
            return Instant.ofEpochMilli(Long.parseLong(time) * (time.length() <= 10 ? 1000 : 1));
        }
        try {
            if (time.matches("\\d{4}-.*")) {
                return java.time.OffsetDateTime.parse(
                                time.replaceFirst(" ?UTC$", "Z").replace(' ', 'T'))
                        .toInstant();
            }
        } catch (java.time.format.DateTimeParseException e) {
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
