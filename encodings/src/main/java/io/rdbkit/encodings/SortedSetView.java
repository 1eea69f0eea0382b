package io.rdbkit.encodings;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Members and their scores, ordered by score and then by member. */
final class SortedSetView extends PairView<Double> {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(inf|(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?)");
    private static final MathContext SCORE_DIGITS = new MathContext(17, RoundingMode.HALF_EVEN);
    private static final int MAX_SCORE_LENGTH = 24;

    SortedSetView(PackedList list) {
        super(list);
    }

    @Override
    Double read(PackedEntry second) {
        PackedValue score = second.value();
        if (score.isInteger()) {
            return (double) score.integer();
        }
        if (!NUMBER.matcher(score.utf8()).matches()) {
            throw new EncodingException(second.offset(), "a score", score.toString());
        }
        return Double.valueOf(score.utf8().replace("inf", "Infinity"));
    }

    @Override
    public @Nullable Double put(PackedValue member, Double score) {
        if (score.isNaN()) {
            throw new IllegalArgumentException("a score cannot be NaN");
        }
        Double old = get(member);
        if (old == null || old.doubleValue() != score.doubleValue()) {
            // Searched before any change, so that a damaged score leaves the member where it was.
            Optional<PackedValue> successor = successor(member, score);
            list.atomically((long) member.stringLength() + MAX_SCORE_LENGTH, () -> {
                remove(member);
                int at = successor
                        .flatMap(this::findKey)
                        .map(PackedEntry::offset)
                        .orElse(list.end());
                list.insertEntry(at, member).insertAfter(PackedValue.of(format(score)));
            });
        }
        return old;
    }

    private Optional<PackedValue> successor(PackedValue member, double score) {
        for (Map.Entry<PackedValue, Double> pair : entrySet()) {
            int order = pair.getKey().compareTo(member);
            if (order != 0 && (pair.getValue() > score || (pair.getValue() == score && order > 0))) {
                return Optional.of(pair.getKey());
            }
        }
        return Optional.empty();
    }

    /** C's {@code %.17g}, as Redis 6.2 writes scores. Every server reads it back to the same bits. */
    private static String format(double score) {
        if (Double.isInfinite(score) || score == 0) {
            return (Math.copySign(1, score) < 0 ? "-" : "") + (score == 0 ? "0" : "inf");
        }
        BigDecimal digits = new BigDecimal(score).round(SCORE_DIGITS).stripTrailingZeros();
        int exponent = digits.precision() - digits.scale() - 1;
        return exponent >= -4 && exponent < SCORE_DIGITS.getPrecision()
                ? digits.toPlainString()
                : digits.scaleByPowerOfTen(-exponent).toPlainString() + String.format(Locale.ROOT, "e%+03d", exponent);
    }
}
