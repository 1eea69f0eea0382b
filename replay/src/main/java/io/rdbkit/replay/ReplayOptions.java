package io.rdbkit.replay;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.time.Instant;
import java.util.Collections;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;

/**
 * Which of a log's commands to replay. Commands are numbered from 1, with {@code SELECT}, {@code MULTI} and {@code EXEC}.
 * A transaction is whole or absent: leaving out one of its commands leaves out all. Instances are immutable.
 */
public final class ReplayOptions {
    private static final ReplayOptions DEFAULTS =
            new ReplayOptions(Optional.empty(), OptionalLong.empty(), Set.of(), Set.of());

    private final Optional<Instant> until;
    private final OptionalLong stopBefore;
    private final Set<String> skippedNames;
    private final Set<Long> skippedNumbers;

    private ReplayOptions(
            Optional<Instant> until, OptionalLong stopBefore, Set<String> skippedNames, Set<Long> skippedNumbers) {
        this.until = until;
        this.stopBefore = stopBefore;
        this.skippedNames = skippedNames;
        this.skippedNumbers = skippedNumbers;
    }

    /** Every command. */
    public static ReplayOptions defaults() {
        return DEFAULTS;
    }

    /** Stops at the first timestamp after this time. Timestamps are whole seconds, so all of its second is replayed. */
    public ReplayOptions withUntil(Instant time) {
        return new ReplayOptions(Optional.of(time), stopBefore, skippedNames, skippedNumbers);
    }

    /** Leaves out the command of this number and all after it. */
    public ReplayOptions withStopBefore(long number) {
        return new ReplayOptions(until, OptionalLong.of(checked(number)), skippedNames, skippedNumbers);
    }

    /** Also leaves out every command of this name, in any case. */
    public ReplayOptions withSkippedCommand(String name) {
        String upperCase = name.strip().toUpperCase(Locale.ROOT);
        if (!upperCase.matches("[!-~]+")) {
            throw new UsageException("a command's name is one word, such as FLUSHALL, not \"" + Bytes.of(name) + "\".");
        }
        return new ReplayOptions(until, stopBefore, plus(skippedNames, upperCase), skippedNumbers);
    }

    /** Also leaves out the command of this number. */
    public ReplayOptions withSkippedCommand(long number) {
        return new ReplayOptions(until, stopBefore, skippedNames, plus(skippedNumbers, checked(number)));
    }

    private static long checked(long number) {
        if (number < 1) {
            throw new UsageException("commands are numbered from 1, so there is no command " + number + ".");
        }
        return number;
    }

    private static <T> Set<T> plus(Set<T> set, T element) {
        Set<T> more = new TreeSet<>(set);
        more.add(element);
        return Collections.unmodifiableSet(more);
    }

    /** The last time to replay. */
    public Optional<Instant> until() {
        return until;
    }

    /** The number of the first command that is not to be replayed. */
    public OptionalLong stopBefore() {
        return stopBefore;
    }

    /** The names of the commands to leave out, in upper case. */
    public Set<String> skippedNames() {
        return skippedNames;
    }

    /** The numbers of the commands to leave out. */
    public Set<Long> skippedNumbers() {
        return skippedNumbers;
    }
}
