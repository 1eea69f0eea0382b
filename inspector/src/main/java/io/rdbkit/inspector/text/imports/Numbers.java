package io.rdbkit.inspector.text.imports;

import com.fasterxml.jackson.core.JsonToken;
import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.inspector.text.jsonl.Jsonl;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.decode.Scores;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Reads numbers, each of which may also be a string, exactly or not at all. */
final class Numbers {
    /** Far more than a number of ours needs, and few enough that no arithmetic on them is slow. */
    private static final int MAX_DIGITS = 1000;

    private Numbers() {}

    static long integer(JsonInput in, long min, long max) throws IOException {
        ByteString digits = in.token == JsonToken.VALUE_NUMBER_INT ? in.textBytes() : null;
        if (digits != null && Decimal.isCanonical(digits.array(), digits.offset(), (int) digits.length())) {
            long value = Decimal.parse(digits.array(), digits.offset(), (int) digits.length());
            if (value >= min && value <= max) {
                return value;
            }
        }
        return exact(in, BigInteger.valueOf(min), BigInteger.valueOf(max)).longValue();
    }

    static long signed(JsonInput in) throws IOException {
        return integer(in, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    /** A number up to 2^64 - 2. Servers take the one after it for a failed read. */
    static long unsigned(JsonInput in) throws IOException {
        return exact(in, BigInteger.ZERO, BigInteger.ONE.shiftLeft(Long.SIZE).subtract(BigInteger.TWO))
                .longValue();
    }

    private static BigInteger exact(JsonInput in, BigInteger min, BigInteger max) throws IOException {
        BigDecimal value = decimal(in);
        if (value == null
                || value.compareTo(new BigDecimal(min)) < 0
                || value.compareTo(new BigDecimal(max)) > 0
                || value.stripTrailingZeros().scale() > 0) {
            throw in.unexpected("a whole number from " + min + " to " + max);
        }
        if (in.token == JsonToken.VALUE_NUMBER_FLOAT
                && value.abs().compareTo(BigDecimal.valueOf(Jsonl.MAX_SAFE_INTEGER)) > 0) {
            throw in.unexpected("all the digits of a number this large, which may have been rounded");
        }
        return value.toBigIntegerExact();
    }

    private static @Nullable BigDecimal decimal(JsonInput in) throws IOException {
        if (!isNumberOrShortString(in)) {
            return null;
        }
        try {
            BigDecimal value = new BigDecimal(in.text());
            return Math.abs((long) value.scale()) <= MAX_DIGITS ? value : null;
        } catch (NumberFormatException e) {
            return null;
        }
    }

    static double score(JsonInput in) throws IOException {
        double score = Double.NaN;
        if (isNumberOrShortString(in)) {
            ByteString text = in.textBytes();
            try {
                score = Scores.parse(text.array(), text.offset(), (int) text.length());
            } catch (NumberFormatException e) {
                score = Double.NaN;
            }
        }
        if (Double.isNaN(score)) {
            throw in.unexpected("a score: a number, \"inf\" or \"-inf\"");
        }
        return score;
    }

    static StreamId id(JsonInput in) throws IOException {
        String expected = "a stream ID such as \"1700000000000-0\"";
        in.expect(JsonToken.VALUE_STRING, expected);
        String text = in.text();
        int dash = text.indexOf('-');
        try {
            return new StreamId(
                    Long.parseUnsignedLong(text.substring(0, Math.max(dash, 0))),
                    Long.parseUnsignedLong(text.substring(dash + 1)));
        } catch (NumberFormatException e) {
            throw in.unexpected(expected);
        }
    }

    private static boolean isNumberOrShortString(JsonInput in) throws IOException {
        return in.token.isNumeric()
                || (in.token == JsonToken.VALUE_STRING && in.textBytes().length() <= MAX_DIGITS);
    }
}
