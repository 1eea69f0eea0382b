package io.rdbkit.cli;

import io.rdbkit.reader.UsageException;

/** What holds for the arguments of every command. */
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
}
