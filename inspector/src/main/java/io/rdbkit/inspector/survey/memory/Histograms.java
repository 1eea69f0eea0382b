package io.rdbkit.inspector.survey.memory;

import io.rdbkit.inspector.KeyTotals;
import io.rdbkit.inspector.survey.tally.Counter;
import io.rdbkit.reader.KeyHeader;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Totals by time to live and by size. */
final class Histograms {
    private static final List<String> PERIODS =
            List.of("expired", "hour", "day", "week", "month", "year", "later", "never");
    private static final long HOUR = 60 * 60 * 1000;
    private static final long DAY = 24 * HOUR;
    /** The last moment of each period that has one, after the reference time. */
    private static final long[] PERIOD_ENDS = {-1, HOUR, DAY, 7 * DAY, 30 * DAY, 365 * DAY};

    private final long referenceMillis;
    private final Counter[] periods = counters(PERIODS.size());
    private final Counter[] sizes = counters(Long.SIZE - 1);

    Histograms(long referenceMillis) {
        this.referenceMillis = referenceMillis;
    }

    private static Counter[] counters(int count) {
        Counter[] counters = new Counter[count];
        Arrays.setAll(counters, unused -> new Counter());
        return counters;
    }

    void add(long expiresAtMillis, long byteCount) {
        boolean expires = expiresAtMillis != KeyHeader.NO_EXPIRY;
        int period = expires ? 0 : periods.length - 1;
        while (period < PERIOD_ENDS.length && expiresAtMillis > referenceMillis + PERIOD_ENDS[period]) {
            period++;
        }
        periods[period].add(expires, byteCount);
        int exponent = Long.SIZE - Long.numberOfLeadingZeros(byteCount - 1);
        sizes[Math.min(exponent, sizes.length - 1)].add(expires, byteCount);
    }

    void addAll(Histograms other) {
        for (int i = 0; i < periods.length; i++) {
            periods[i].add(other.periods[i]);
        }
        for (int i = 0; i < sizes.length; i++) {
            sizes[i].add(other.sizes[i]);
        }
    }

    Map<String, KeyTotals> byExpiry() {
        Map<String, KeyTotals> totals = new LinkedHashMap<>();
        for (int i = 0; i < periods.length; i++) {
            totals.put(PERIODS.get(i), periods[i]);
        }
        return Collections.unmodifiableMap(totals);
    }

    Map<Long, KeyTotals> bySize() {
        int end = sizes.length;
        while (end > 0 && sizes[end - 1].keyCount() == 0) {
            end--;
        }
        Map<Long, KeyTotals> totals = new LinkedHashMap<>();
        for (int i = 0; i < end; i++) {
            if (sizes[i].keyCount() > 0 || !totals.isEmpty()) {
                totals.put(1L << i, sizes[i]);
            }
        }
        return Collections.unmodifiableMap(totals);
    }
}
