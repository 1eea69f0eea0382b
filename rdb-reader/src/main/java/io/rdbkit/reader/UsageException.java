package io.rdbkit.reader;

/**
 * The caller asked for something that cannot be done, such as options that contradict each other. The message says what
 * to change. Any other {@link IllegalArgumentException} that rdbkit throws is a fault of its own.
 */
public final class UsageException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** The message is for the person who made the request. */
    public UsageException(String message) {
        super(message);
    }

    /** The same, with the failure that revealed the mistake. */
    public UsageException(String message, Throwable cause) {
        super(message, cause);
    }
}
