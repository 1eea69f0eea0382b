package io.rdbkit.replay.run;

import io.rdbkit.converter.Remark;
import io.rdbkit.converter.report.StatedRemark;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.replay.ReplayOptions;
import io.rdbkit.replay.UnreplayableLogException;
import io.rdbkit.replay.commands.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;

/** The words in which a replay tells what it did. */
final class ReplayRemarks {
    private ReplayRemarks() {}

    static List<Remark> of(
            LogInput input, Selection selection, CommandTally failed, Clock clock, int abandonedSlotCount) {
        List<Remark> remarks = new ArrayList<>();
        long applied = selection.selectedCount - failed.total();
        remarks.add(note("replayed", applied, "replayed " + commands(applied) + upTo(selection.lastSelectedSeconds)));
        selection.stop.ifPresent(first -> remarks.add(note("stopped", 1, "stopped before " + describe(first))));
        long skipped = selection.skipped.total();
        if (skipped > 0) {
            remarks.add(note("skipped", skipped, "skipped " + String.join("; ", selection.skipped.describe())));
        }
        if (!selection.namesNotMet.isEmpty()) {
            String names = String.join(", ", new TreeSet<>(selection.namesNotMet));
            remarks.add(warning("nothing-to-skip", selection.namesNotMet.size(), "found no " + names + " to skip"));
        }
        selection.cut.ifPresent(cut -> remarks.add(warning("cut-log", 1, cut.describe() + ", and so did the replay")));
        if (failed.total() > 0) {
            remarks.add(warning(
                    "failed-commands",
                    failed.total(),
                    commands(failed.total()) + " failed and changed nothing, as on a server: "
                            + String.join("; ", failed.describe())));
        }
        if (clock.guessCount() > 0) {
            remarks.add(warning(
                    "guessed-expiries",
                    clock.guessCount(),
                    commands(clock.guessCount()) + " gave a time to live, and the log does not say when. It is counted"
                            + " from " + time(clock.lastWrittenMillis() / 1000) + ", when the log was last written,"
                            + " so those keys may expire late"));
        }
        if (abandonedSlotCount > 0) {
            remarks.add(warning(
                    "unfinished-import",
                    abandonedSlotCount,
                    "left out the keys of slots that were still being imported (" + abandonedSlotCount
                            + "), as a server does when it starts. The node that was sending them has them"));
        }
        if (input.isNamedAsPart()) {
            remarks.add(warning(
                    "part-of-log",
                    1,
                    "by its name this is one part of a multi-part log, so the result lacks the other parts' writes"));
        }
        return List.copyOf(remarks);
    }

    static List<Remark> ofPlainSnapshot(ReplayOptions options) {
        boolean chooses = options.until().isPresent()
                || options.stopBefore().isPresent()
                || !options.skippedNames().isEmpty()
                || !options.skippedNumbers().isEmpty();
        return List.of(
                chooses
                        ? warning(
                                "nothing-to-undo",
                                0,
                                "this is a snapshot with no commands, so nothing in it can be undone")
                        : note("replayed", 0, "this is a snapshot with no commands to replay"));
    }

    static UnreplayableLogException refusal(String logName, CommandTally unreplayable) {
        return new UnreplayableLogException(
                "stopped, because " + logName + " has " + commands(unreplayable.total())
                        + " that cannot be replayed:\n  " + String.join("\n  ", unreplayable.describe())
                        + "\nTo keep those writes, load the log in a server that has these commands, and run SAVE."
                        + " To do without them, give --skip-command with each name or number.",
                unreplayable.names());
    }

    private static String describe(Command command) {
        String when = command.timeSeconds() == Command.NO_TIME ? "" : " of " + time(command.timeSeconds());
        return "the " + (command.name().equals("MULTI") ? "transaction" : command.name()) + when + " at "
                + command.place();
    }

    private static String upTo(long seconds) {
        return seconds == Command.NO_TIME ? "" : ", up to " + time(seconds);
    }

    static String commands(long count) {
        return count + (count == 1 ? " command" : " commands");
    }

    static String time(long seconds) {
        return Instant.ofEpochSecond(seconds).toString();
    }

    private static Remark note(String id, long count, String message) {
        return new StatedRemark(id, false, count, message + ".");
    }

    private static Remark warning(String id, long count, String message) {
        return new StatedRemark(id, true, count, message + ".");
    }
}
