package io.rdbkit.converter.target;

import io.rdbkit.converter.ExpiryPolicy;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.decode.FileHeader;
import java.util.OptionalLong;

/** An expiry policy, applied to one snapshot. */
public final class Expiries {
    private final ExpiryPolicy.Action action;
    private final long timeMillis;
    private final long shiftMillis;

    /**
     * Works out what the policy means for this file.
     *
     * @throws UsageException if the policy shifts, and the file does not say when it was written
     */
    public Expiries(ExpiryPolicy policy, FileHeader header) {
        action = policy.action();
        timeMillis = policy.time().toEpochMilli();
        if (action != ExpiryPolicy.Action.SHIFT) {
            shiftMillis = 0;
        } else if (header.createdAtSeconds().isPresent()) {
            shiftMillis = timeMillis - 1000 * header.createdAtSeconds().getAsLong();
        } else {
            throw new UsageException(
                    "the snapshot does not say when it was written, so its expiries cannot be shifted by its age. Strip them instead.");
        }
    }

    public boolean keepsAll() {
        return action == ExpiryPolicy.Action.KEEP;
    }

    /** Whether the key, field or member with this expiry is left out. */
    public boolean drops(long expiresAtMillis) {
        return action == ExpiryPolicy.Action.DROP_EXPIRED
                && expiresAtMillis != KeyHeader.NO_EXPIRY
                && expiresAtMillis < timeMillis;
    }

    /** The expiry that takes this one's place. */
    public long apply(long expiresAtMillis) {
        if (action == ExpiryPolicy.Action.STRIP) {
            return KeyHeader.NO_EXPIRY;
        }
        if (shiftMillis == 0 || expiresAtMillis < 0) {
            return expiresAtMillis;
        }
        long shifted = expiresAtMillis + shiftMillis;
        return shifted >= 0 ? shifted : shiftMillis > 0 ? Long.MAX_VALUE : 0;
    }

    /** The time of writing that goes with shifted expiries, so that shifting them again adds only the new age. */
    public OptionalLong newCreationSeconds() {
        return action == ExpiryPolicy.Action.SHIFT
                ? OptionalLong.of(Math.floorDiv(timeMillis, 1000))
                : OptionalLong.empty();
    }
}
