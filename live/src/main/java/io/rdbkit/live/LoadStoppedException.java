package io.rdbkit.live;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A load that did not end well, with the report of what it wrote. No key is ever left half written. */
public final class LoadStoppedException extends IOException {
    private static final long serialVersionUID = 1L;

    /** Why a load stopped. */
    public enum Reason {
        /** The server has keys or libraries of the same names, and the policy is {@link OnExisting#STOP}. */
        EXISTING,
        /** A large input with a right checksum has a value that its writer had damaged. That value was not sent. */
        DAMAGE,
        /** A connection was lost, the server refused a write, or a temporary file failed. */
        FAILURE,
        /** The {@linkplain LoadOptions#withStopSignal signal} said so. */
        SIGNAL,
        /** Everything was sent, but the check found that the server does not hold it. */
        DIFFERENCES
    }

    private final Reason reason;
    private final transient @Nullable LoadReport report;

    LoadStoppedException(Reason reason, String message, LoadReport report, @Nullable Throwable cause) {
        super(message, cause);
        this.reason = reason;
        this.report = report;
    }

    /** Why it stopped. */
    public Reason reason() {
        return reason;
    }

    /**
     * What was written, and what was not.
     *
     * @throws IllegalStateException after serialization, which the report does not survive
     */
    public LoadReport report() {
        if (report == null) {
            throw new IllegalStateException("the report was not serialized");
        }
        return report;
    }
}
