package io.rdbkit.replay.commands;

import io.rdbkit.reader.commands.Command;

/** The time at which a command ran, as far as the log tells. A server uses the time of loading, which never repeats. */
public final class Clock {
    private final long lastWrittenMillis;
    private long latestMillis;
    private long guessCount;

    /** Takes the time of the snapshot, or 0, and the time when the log was last written to. */
    public Clock(long snapshotMillis, long lastWrittenMillis) {
        latestMillis = snapshotMillis;
        this.lastWrittenMillis = lastWrittenMillis;
    }

    /** The latest time that the log has shown up to this command. */
    long nowMillis(Command command) {
        return Math.max(latestMillis, command.timeSeconds() * 1000);
    }

    /** Notes a time that a command shows to have come. */
    void observe(long millis) {
        latestMillis = Math.max(latestMillis, millis);
    }

    /** What an expiry given as a duration counts from. With no timestamp it errs late, so that no key is lost by it. */
    long startOfDuration(Command command) {
        if (command.timeSeconds() != Command.NO_TIME) {
            return command.timeSeconds() * 1000;
        }
        guessCount++;
        return lastWrittenMillis;
    }

    /** How many expiries were counted from {@link #lastWrittenMillis()}. */
    public long guessCount() {
        return guessCount;
    }

    public long lastWrittenMillis() {
        return lastWrittenMillis;
    }
}
