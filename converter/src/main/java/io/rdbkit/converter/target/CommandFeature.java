package io.rdbkit.converter.target;

import io.rdbkit.converter.Target;
import io.rdbkit.reader.commands.Command;
import java.util.function.Predicate;

/**
 * A command, or a way of calling one, that not every target has.
 *
 * @param label what a report calls it, such as {@code HPEXPIREAT} or {@code XGROUP ENTRIESREAD}
 * @param isWholeCommand whether a server that lacks it exits as it loads a log. One that lacks only an option carries
 *     on, and skips or misreads that write
 */
record CommandFeature(String label, boolean isWholeCommand, Predicate<Command> isUsedBy, Predicate<Target> isIn) {}
