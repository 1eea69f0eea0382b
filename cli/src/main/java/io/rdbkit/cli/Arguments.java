package io.rdbkit.cli;

import io.rdbkit.converter.FlagValues;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.time.Instant;

/** Reads the kinds of value that several options take. Each throws {@link UsageException} for a bad one. */
final class Arguments {
    static final String STANDARD_STREAM = "-";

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

    static Bytes key(String text) {
        return FlagValues.key(text);
    }

    static int database(String text, String option) {
        return FlagValues.database(text, option);
    }

    static Instant time(String text, String option) {
        return FlagValues.time(text, option);
    }
}
