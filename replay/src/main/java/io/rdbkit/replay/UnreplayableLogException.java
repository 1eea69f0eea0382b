package io.rdbkit.replay;

import java.io.IOException;
import java.util.List;

/**
 * A replay that stopped, with no result, because the effect of some commands is not known: a module's, a script that was
 * logged in place of its writes, or one with an unknown option. The message has a line for each kind, with its count and
 * first place, and is safe in a terminal.
 */
public final class UnreplayableLogException extends IOException {
    private static final long serialVersionUID = 1L;

    private final String[] commandNames;

    /** Takes the whole message, and the names of the commands in it. */
    public UnreplayableLogException(String message, List<String> commandNames) {
        super(message);
        this.commandNames = commandNames.toArray(String[]::new);
    }

    /** The commands' names, in the order of the log, as {@link ReplayOptions#withSkippedCommand(String)} takes them. */
    public List<String> commandNames() {
        return List.of(commandNames);
    }
}
