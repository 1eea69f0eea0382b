package io.rdbkit.inspector.survey.memory;

import io.rdbkit.converter.Remark;
import io.rdbkit.inspector.Growth;
import io.rdbkit.inspector.KeyEstimate;
import io.rdbkit.inspector.MemoryOptions;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Holds an estimate against the limits that the user set. */
final class Alarms {
    private static final int SHOWN_BYTES = 80;

    private Alarms() {}

    /** A remark for each limit that is exceeded. */
    static List<Remark> check(MemoryOptions options, MemoryTally sum, Optional<Growth> growth) {
        List<Remark> exceeded = new ArrayList<>();
        for (KeyEstimate largest : sum.oversized.toList()) {
            String message = String.format(
                    Locale.ROOT,
                    "Keys over the limit of %,d bytes: %,d. The largest is %s in database %d, with %,d bytes.",
                    options.maxKeyBytes().orElseThrow(),
                    sum.oversizedCount,
                    largest.abbreviateKey(SHOWN_BYTES),
                    largest.database(),
                    largest.byteCount());
            exceeded.add(MemoryRemark.KEY_SIZE.toRemark(sum.oversizedCount, message));
        }
        growth.map(Growth::prefixes).ifPresent(total -> {
            long maxBytes = options.maxGrowthBytes().orElse(Long.MAX_VALUE);
            if (total.grownBytes() > maxBytes) {
                exceeded.add(overGrowth(total, String.format(Locale.ROOT, "%,d bytes", maxBytes)));
            }
            options.maxGrowthPercent().ifPresent(percent -> {
                if (100 * (double) total.grownBytes() > percent * (double) total.byteCountBefore()) {
                    exceeded.add(overGrowth(
                            total,
                            BigDecimal.valueOf(percent).stripTrailingZeros().toPlainString() + "%"));
                }
            });
        });
        return List.copyOf(exceeded);
    }

    private static Remark overGrowth(Growth.Change total, String limit) {
        String message = String.format(
                Locale.ROOT,
                "The keys grew from %,d to %,d bytes, which is more than the limit of %s.",
                total.byteCountBefore(),
                total.byteCount(),
                limit);
        return MemoryRemark.GROWTH.toRemark(total.grownBytes(), message);
    }
}
