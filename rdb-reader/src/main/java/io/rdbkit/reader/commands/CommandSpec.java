package io.rdbkit.reader.commands;

import io.rdbkit.reader.ValueType;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What the {@link CommandTable} knows of a command.
 *
 * @param arity the number of arguments with the name, or minus the least number, as in a server's {@code COMMAND} reply.
 *     Where releases differ, it is the one that allows most
 * @param isLogged whether a server may write the command to a log, in contrast to a read
 * @param type the type of the keys that it writes, or null if that may be any
 */
public record CommandSpec(
        String name, int arity, boolean isLogged, @Nullable ValueType type, Keys keys) {
    /** Finds the arguments that are keys. It copes with any arguments, and names only those that exist. */
    public interface Keys {
        void forEach(Command command, IntConsumer action);
    }

    /** Whether the command has a number of arguments that some release accepts. */
    public boolean admits(Command command) {
        return arity < 0 ? command.count() >= -arity : command.count() == arity;
    }

    /**
     * Gives the index of each argument that is a key, whether it is read or written. The keys that {@code SORT} makes
     * from its patterns, and those that a script does not declare, are no arguments.
     */
    public void forEachKey(Command command, IntConsumer action) {
        keys.forEach(command, action);
    }
}
