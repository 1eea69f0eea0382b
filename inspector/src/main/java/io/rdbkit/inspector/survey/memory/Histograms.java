package io.rdbkit.inspector.survey.memory;

import io.rdbkit.inspector.KeyTotals;
import io.rdbkit.inspector.survey.tally.Counter;
import io.rdbkit.reader.KeyHeader;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Totals by time to live, by idle time and by size. */
final class Histograms {
    private static final long MINUTE = 60 * 1000;
    private static final long HOUR = 60 * MINUTE;
    private static final long DAY = 24 * HOUR;

    private static final List<String> PERIODS =
            List.of("expired", "hour", "day", "week", "month", "year", "later", "never");
    /** The last moment of each period that has one, after the reference time. */
    private static final long[] PERIOD_ENDS = {-1, HOUR, DAY, 7 * DAY, 30 * DAY, 365 * DAY};

    private static final List<String> IDLE_PERIODS = List.of("minute", "hour", "day", "week", "month", "longer");
    private static final long[] IDLE_ENDS = {MINUTE, HOUR, DAY, 7 * DAY, 30 * DAY};

    private final Counter[] periods = counters(PERIODS.size());
    private final Counter[] idlePeriods = counters(IDLE_PERIODS.size());
    private final Counter[] sizes = counters(Long.SIZE - 1);

    private static Counter[] counters(int count) {
        Counter[] counters = new Counter[count];
        Arrays.setAll(counters, unused -> new Counter());
        return counters;
    }

    void add(KeyHeader key, long referenceMillis, long byteCount) {
        long expiresAtMillis = key.expiresAtMillis();
        boolean expires = expiresAtMillis != KeyHeader.NO_EXPIRY;
        int period = expires ? 0 : periods.length - 1;
        while (period < PERIOD_ENDS.length && expiresAtMillis > referenceMillis + PERIOD_ENDS[period]) {
            period++;
        }
        periods[period].add(expires, byteCount);
        int exponent = Long.SIZE - Long.numberOfLeadingZeros(byteCount - 1);
        sizes[Math.min(exponent, sizes.length - 1)].add(expires, byteCount);
        if (key.idleSeconds() >= 0) {
            int idle = 0;
            while (idle < IDLE_ENDS.length && key.idleSeconds() > IDLE_ENDS[idle] / 1000) {
                idle++;
            }
            idlePeriods[idle].add(expires, byteCount);
        }
    }

    void addAll(Histograms other) {
        addAll(other.periods, periods);
        addAll(other.idlePeriods, idlePeriods);
        addAll(other.sizes, sizes);
    }

    private static void addAll(Counter[] from, Counter[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i].add(from[i]);
        }
    }

    Map<String, KeyTotals> byExpiry() {
        return byName(PERIODS, periods);
    }

    Map<String, KeyTotals> byIdleTime() {
        boolean isKnown = Arrays.stream(idlePeriods).anyMatch(keys -> keys.keyCount() > 0);
        return isKnown ? byName(IDLE_PERIODS, idlePeriods) : Map.of();
    }

    private static Map<String, KeyTotals> byName(List<String> names, Counter[] counters) {
        Map<String, KeyTotals> totals = new LinkedHashMap<>();
        for (int i = 0; i < counters.length; i++) {
            totals.put(names.get(i), counters[i]);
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
