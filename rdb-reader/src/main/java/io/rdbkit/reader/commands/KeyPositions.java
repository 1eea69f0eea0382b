package io.rdbkit.reader.commands;

import io.rdbkit.reader.commands.CommandSpec.Keys;
import java.util.function.IntConsumer;

/** The ways in which commands place their keys among their arguments. */
final class KeyPositions {
    static final Keys NONE = (command, action) -> {};
    static final Keys FIRST = range(1, 1, 1);

    private KeyPositions() {}

    /** Every {@code step}th argument from {@code first} to {@code last}, which counts from the end if it is negative. */
    static Keys range(int first, int last, int step) {
        return (command, action) -> visit(command, first, last < 0 ? command.count() + last : last, step, action);
    }

    /** As many keys as the argument at {@code countAt} says, which follow it. */
    static Keys counted(int countAt, int step) {
        return (command, action) -> {
            long count = Math.max(0, Math.min(command.integerOr(countAt, 0), command.count()));
            visit(command, countAt + 1, countAt + count * step, step, action);
        };
    }

    static Keys both(Keys one, Keys other) {
        return (command, action) -> {
            one.forEach(command, action);
            other.forEach(command, action);
        };
    }

    /** The first key, and the one after the last {@code STORE} or {@code STOREDIST} among the options. */
    static Keys storing(int firstOption) {
        return both(FIRST, (command, action) -> {
            int destination = 0;
            for (int at = firstOption; at < command.count() - 1; at++) {
                if (command.is(at, "STORE") || command.is(at, "STOREDIST")) {
                    destination = ++at;
                } else if (command.is(at, "BY") || command.is(at, "GET")) {
                    at++; // A pattern may be spelled like an option.
                }
            }
            if (destination > 0) {
                action.accept(destination);
            }
        });
    }

    /** After {@code STREAMS} come the keys, and then as many IDs. */
    static void streams(Command command, IntConsumer action) {
        for (int at = 4; at < command.count(); at++) {
            if (command.is(at, "STREAMS")) {
                visit(command, at + 1, at + (command.count() - at - 1) / 2, 1, action);
                return;
            }
        }
    }

    private static void visit(Command command, int first, long last, int step, IntConsumer action) {
        for (int at = first; at <= last && at < command.count(); at += step) {
            action.accept(at);
        }
    }
}
