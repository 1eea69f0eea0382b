package io.rdbkit.converter;

import java.time.Instant;

/** What a conversion does with the expiries of keys, fields and members. */
public final class ExpiryPolicy {
    /** The choices. */
    public enum Action {
        /** Leaves expiries as they are, past ones too. */
        KEEP,
        /** Takes every expiry off, so that nothing expires. */
        STRIP,
        /** Leaves out what had expired at a given time. */
        DROP_EXPIRED,
        /** Moves every expiry by the time from the snapshot's writing to a given time. */
        SHIFT
    }

    private final Action action;
    private final Instant time;

    private ExpiryPolicy(Action action, Instant time) {
        this.action = action;
        this.time = time;
    }

    /** Leaves expiries as they are. This is the default. */
    public static ExpiryPolicy keep() {
        return new ExpiryPolicy(Action.KEEP, Instant.EPOCH);
    }

    /** Takes every expiry off. */
    public static ExpiryPolicy strip() {
        return new ExpiryPolicy(Action.STRIP, Instant.EPOCH);
    }

    /** Leaves out the keys, fields and members whose expiry is before {@code time}. */
    public static ExpiryPolicy dropExpiredAt(Instant time) {
        return new ExpiryPolicy(Action.DROP_EXPIRED, time);
    }

    /**
     * Gives everything, at {@code time}, the life that it had left when the snapshot was written. The snapshot must
     * say when that was, as those from Redis 3.2 on do.
     */
    public static ExpiryPolicy shiftTo(Instant time) {
        return new ExpiryPolicy(Action.SHIFT, time);
    }

    /** What this policy does. */
    public Action action() {
        return action;
    }

    /** The time that the policy was given, if its action takes one. */
    public Instant time() {
        return time;
    }
}
