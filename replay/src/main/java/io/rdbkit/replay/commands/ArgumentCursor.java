package io.rdbkit.replay.commands;

import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.decode.Scores;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.value.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** A cursor over a command's arguments, which are borrowed. A server logs none that is malformed, so such stop the run. */
class ArgumentCursor {
    final Command command;
    private int position = 1;

    ArgumentCursor(Command command) {
        this.command = command;
    }

    boolean hasNext() {
        return position < command.count();
    }

    int remaining() {
        return command.count() - position;
    }

    Slice peek() {
        if (!hasNext()) {
            throw CommandError.unreplayable("an argument is missing");
        }
        return argument(command, position);
    }

    static Slice argument(Command command, int index) {
        return new Slice(command.array(), command.start(index), command.length(index));
    }

    Slice next() {
        Slice argument = peek();
        position++;
        return argument;
    }

    List<Slice> next(long count) {
        List<Slice> arguments = new ArrayList<>();
        for (long left = count; left > 0; left--) {
            arguments.add(next());
        }
        return arguments;
    }

    List<Slice> rest() {
        return next(remaining());
    }

    /** Passes the next argument if it is this word, in any case. Give the word in upper case. */
    boolean take(String word) {
        boolean isNext = command.is(position, word);
        position += isNext ? 1 : 0;
        return isNext;
    }

    /** Passes the next argument if it is the name of one of these, and returns that or else {@code otherwise}. */
    <E extends Enum<E>> E take(E[] words, E otherwise) {
        for (E word : words) {
            if (take(word.name())) {
                return word;
            }
        }
        return otherwise;
    }

    <E extends Enum<E>> E nextWord(E[] words) {
        for (E word : words) {
            if (take(word.name())) {
                return word;
            }
        }
        throw unknownOption();
    }

    long nextInteger() {
        return toInteger(next());
    }

    static long toInteger(Slice text) {
        return text.isInteger() ? text.toInteger() : toLooseInteger(text).orElseThrow(() -> malformed("an integer"));
    }

    /** Servers before 4.0 read integers as C does: up to a zero byte, with any sign or leading zeros, and nothing as 0. */
    static OptionalLong toLooseInteger(Slice text) {
        String digits = text.latin1().split("\0", -1)[0];
        try {
            return OptionalLong.of(digits.isEmpty() ? 0 : Long.parseLong(digits));
        } catch (NumberFormatException e) {
            return OptionalLong.empty();
        }
    }

    long nextIntegerIn(long min, long max) {
        long number = nextInteger();
        if (number < min || number > max) {
            throw malformed("in its range");
        }
        return number;
    }

    long nextCount() {
        return nextIntegerIn(0, Long.MAX_VALUE);
    }

    int nextDatabaseNumber() {
        return (int) nextIntegerIn(0, Integer.MAX_VALUE);
    }

    double nextDouble() {
        return toDouble(next());
    }

    static double toDouble(Slice text) {
        double number = toDoubleOrNaN(text);
        if (Double.isNaN(number)) {
            throw malformed("a number");
        }
        return number;
    }

    static double toDoubleOrNaN(Slice text) {
        try {
            return Scores.parse(text.array(), text.offset(), text.size());
        } catch (NumberFormatException e) {
            // C, unlike Java, reads a hexadecimal number that has no exponent.
            String hex = text.latin1();
            return hex.matches("[-+]?0[xX]\\p{XDigit}+(\\.\\p{XDigit}*)?")
                    ? Double.parseDouble(hex + "p0")
                    : Double.NaN;
        }
    }

    /** Checks that the rest of the arguments come in whole groups of this size, and that there is one. */
    void expectGroupsOf(int size) {
        if (!hasNext() || remaining() % size != 0) {
            throw CommandError.unreplayable("an argument is missing");
        }
    }

    void expectEnd() {
        if (hasNext()) {
            throw unknownOption();
        }
    }

    /** The error for the next argument, which no handler knows. */
    CommandError unknownOption() {
        return CommandError.unreplayable("unknown option \"" + peek().toBytes().abbreviate(24) + "\"");
    }

    static CommandError malformed(String expected) {
        return CommandError.unreplayable("an argument is not " + expected);
    }
}
