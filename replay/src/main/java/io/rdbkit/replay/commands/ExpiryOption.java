package io.rdbkit.replay.commands;

import io.rdbkit.reader.KeyHeader;

/** The options by which {@code SET} and its like give an expiry to what they write. With none, it loses any that it had. */
final class ExpiryOption {
    private static final ExpiryUnit[] UNITS = ExpiryUnit.values();

    private long expiresAtMillis = KeyHeader.NO_EXPIRY;
    private boolean keeps;

    /** Reads the next option if it is one of these. */
    boolean read(Call call) {
        if (call.take("KEEPTTL")) {
            keeps = true;
            return true;
        }
        for (ExpiryUnit unit : UNITS) {
            if (call.take(unit.name())) {
                expiresAtMillis = unit.read(call);
                return true;
            }
        }
        return false;
    }

    boolean keeps() {
        return keeps;
    }

    long expiresAtMillis() {
        return expiresAtMillis;
    }
}
