package io.rdbkit.live.load;

import io.rdbkit.live.LoadStoppedException.Reason;
import java.io.IOException;

/** Ends a load for another reason than a failure. */
public final class Stop extends IOException {
    private static final long serialVersionUID = 1L;

    private final Reason reason;

    Stop(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
