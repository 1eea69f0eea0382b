package io.rdbkit.replay.commands;

import io.rdbkit.reader.KeyHeader;
import java.util.List;

/** When a key or a field takes a new expiry. Having none counts as expiring later than any time. */
enum ExpiryCondition {
    NX,
    XX,
    GT,
    LT;

    static boolean allAllow(List<ExpiryCondition> conditions, long oldMillis, long newMillis) {
        for (ExpiryCondition condition : conditions) {
            if (!condition.allows(oldMillis, newMillis)) {
                return false;
            }
        }
        return true;
    }

    private boolean allows(long oldMillis, long newMillis) {
        boolean expires = oldMillis != KeyHeader.NO_EXPIRY;
        return switch (this) {
            case NX -> !expires;
            case XX -> expires;
            case GT -> expires && newMillis > oldMillis;
            case LT -> !expires || newMillis < oldMillis;
        };
    }
}
