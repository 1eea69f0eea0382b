package io.rdbkit.replay.keyspace;

/** Why a command was not applied. It is part of the result and no fault of the program, so it has no stack trace. */
public final class CommandError extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean isUnreplayable;

    private CommandError(String reason, boolean isUnreplayable) {
        super(reason, null, false, false);
        this.isUnreplayable = isUnreplayable;
    }

    /** A server would answer with an error too, change nothing, and go on with the log. */
    public static CommandError failed(String reason) {
        return new CommandError(reason, false);
    }

    /** What a server would do is not known, so the result cannot be trusted. */
    public static CommandError unreplayable(String reason) {
        return new CommandError(reason, true);
    }

    public static CommandError wrongType() {
        return failed("the key holds another type");
    }

    public static CommandError noSuchKey() {
        return failed("there is no such key");
    }

    public boolean isUnreplayable() {
        return isUnreplayable;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
