package io.rdbkit.converter.edit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.encodings.internal.Decimal;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What a mask leaves visible of a value: for each byte, the alphabet that its replacement is drawn from. Replacing bytes
 * within their alphabets gives a value with the same alphabets, so the values of one shape can be permuted.
 *
 * <pre>
 * Ann.Lee7@x.io    [A-Z][a-z][a-z] . [A-Z][a-z][a-z][0-9] @ [a-z] . [a-z][a-z]
 * -120.5           - [1-9][0-9][0-9] . [0-9]
 * </pre>
 */
final class ValueShape {
    enum Kind {
        /** Letters, digits and the characters beyond ASCII change. Punctuation and spaces stay. */
        TEXT,
        /** A number whose exponent stays. */
        SCIENTIFIC,
        /** Text with nothing but punctuation and spaces, whose punctuation changes. */
        SYMBOLS,
        /** Not UTF-8, or with control characters. Every byte changes into any other. */
        BINARY
    }

    private static final int MAX_NUMBER_LENGTH = 40;
    private static final Pattern SCIENTIFIC_NUMBER = Pattern.compile("[-+]?\\d+(\\.\\d*)?[eE][-+]?\\d{1,3}");

    private static final byte[] ANY = range(0, 0xFF);
    private static final byte[] DIGITS = range('0', '9');
    private static final byte[] LEADING_DIGITS = range('1', '9');

    /** With one of these first, nineteen digits still fit the 64 bits that {@code INCR} needs. */
    private static final byte[] LOW_LEADING_DIGITS = range('1', '8');

    private static final byte[] PUNCTUATION = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~".getBytes(US_ASCII);

    /** After a few leading bytes, UTF-8 allows only some of the continuations, or has control characters among them. */
    private static final byte[][] NARROW_CONTINUATIONS = {
        range(0x80, 0x8F), range(0x90, 0x9F), range(0xA0, 0xBF), range(0xA0, 0xBF)
    };

    private static final byte[][] FIXED = new byte[256][];
    private static final byte[][] IN_TEXT = new byte[256][];

    static {
        Arrays.setAll(FIXED, value -> range(value, value));
        Arrays.setAll(IN_TEXT, value -> FIXED[value]);
        for (byte[] alphabet : List.of(
                DIGITS, range('a', 'z'), range('A', 'Z'), range(0x80, 0xBF), range(0xC3, 0xDF), range(0xE1, 0xEC))) {
            for (byte value : alphabet) {
                IN_TEXT[value & 0xFF] = alphabet;
            }
        }
    }

    private Kind kind = Kind.TEXT;
    private boolean isBinary;
    private boolean hasText;
    private int continuationsDue;
    private long leadingDigitAt;
    private byte[] leadingAlphabet = DIGITS;
    private long exponentAt;

    private static byte[] range(int first, int last) {
        byte[] alphabet = new byte[last - first + 1];
        for (int i = 0; i < alphabet.length; i++) {
            alphabet[i] = (byte) (first + i);
        }
        return alphabet;
    }

    /** Takes the shape of a value that is in one piece. */
    Kind read(byte[] bytes, int from, int length) {
        begin(bytes, from, length);
        add(bytes, from, length);
        return end();
    }

    /** Looks at a value's first piece, which holds all of any number. Follow with {@link #add} for every piece. */
    void begin(byte[] bytes, int from, int length) {
        isBinary = false;
        hasText = false;
        continuationsDue = 0;
        leadingDigitAt = -1;
        exponentAt = Long.MAX_VALUE;
        int sign = length > 0 && (bytes[from] == '-' || bytes[from] == '+') ? 1 : 0;
        if (sign == length || !isDigit(bytes[from + sign])) {
            return;
        }
        if (sign == 1 || (length > 1 && isDigit(bytes[from + 1]))) {
            leadingDigitAt = sign;
            boolean isLongestInteger = length - sign == 19 && Decimal.isCanonical(bytes, from, length);
            leadingAlphabet =
                    bytes[from + sign] == '0' ? FIXED['0'] : isLongestInteger ? LOW_LEADING_DIGITS : LEADING_DIGITS;
        }
        for (int at = Math.max(1, length - 5); at < length && length <= MAX_NUMBER_LENGTH; at++) {
            if ((bytes[from + at] | 0x20) == 'e'
                    && SCIENTIFIC_NUMBER
                            .matcher(new String(bytes, from, length, ISO_8859_1))
                            .matches()) {
                exponentAt = at;
            }
        }
    }

    private static boolean isDigit(byte value) {
        return value >= '0' && value <= '9';
    }

    void add(byte[] bytes, int from, int length) {
        for (int at = from; at < from + length && !isBinary; at++) {
            int value = bytes[at] & 0xFF;
            hasText |= IN_TEXT[value].length > 1;
            if (value >= 0x80 && value < 0xC0) {
                isBinary = --continuationsDue < 0;
            } else {
                boolean isControl = (value < ' ' && value != '\t' && value != '\n' && value != '\r') || value == 0x7F;
                isBinary = continuationsDue > 0 || isControl || value == 0xC0 || value == 0xC1 || value > 0xF4;
                continuationsDue = value < 0x80 ? 0 : value < 0xE0 ? 1 : value < 0xF0 ? 2 : 3;
            }
        }
    }

    Kind end() {
        if (isBinary || continuationsDue > 0) {
            kind = Kind.BINARY;
        } else {
            kind = !hasText ? Kind.SYMBOLS : exponentAt == Long.MAX_VALUE ? Kind.TEXT : Kind.SCIENTIFIC;
        }
        return kind;
    }

    /** The bytes, in ascending order, that may replace {@code value}. {@code before} is the byte before it. */
    byte[] alphabet(long position, int value, int before) {
        if (kind == Kind.BINARY) {
            return ANY;
        }
        if (kind == Kind.SYMBOLS) {
            return value > ' ' ? PUNCTUATION : FIXED[value];
        }
        if (value >= 0x80 && value < 0xC0 && IN_TEXT[before].length == 1 && before != 0xEE && before != 0xEF) {
            return NARROW_CONTINUATIONS[(value - 0x80) >> 4];
        }
        return position == leadingDigitAt ? leadingAlphabet : position >= exponentAt ? FIXED[value] : IN_TEXT[value];
    }

    /** Where a byte is in its alphabet. */
    @SuppressWarnings("ReferenceEquality") // Every other alphabet is a range.
    static int indexOf(int value, byte[] alphabet) {
        return alphabet == PUNCTUATION ? Arrays.binarySearch(alphabet, (byte) value) : value - (alphabet[0] & 0xFF);
    }
}
