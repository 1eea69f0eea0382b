package io.rdbkit.inspector;

import io.rdbkit.converter.Remark;
import io.rdbkit.inspector.text.log.Listing;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/**
 * Lists the commands of an append-only file or folder, as {@code rdbkit log} does.
 *
 * <pre>{@code
 * CommandLister.list(Source.of(folder), KeyFilter.matching("user:7"), Set.of(), command ->
 *         System.out.println(command.number() + " " + command.name()));
 * }</pre>
 */
public final class CommandLister {
    private CommandLister() {}

    /**
     * Gives the listener each command that has a key which the filter accepts, or that can change such a key without
     * naming it, as {@code FLUSHALL} can. A command does not show all of a key's header, so the filter is asked about
     * each type and expiry that the key may have.
     *
     * @param names the only commands to list, in any case; or none, for all but {@code SELECT}
     * @return what else the user should hear of, such as a log that is cut short
     * @throws RdbException at the first damage, after the commands before it
     */
    public static List<Remark> list(Source input, KeyFilter filter, Set<String> names, Listener<LoggedCommand> listener)
            throws IOException {
        return Listing.run(input, filter, names, listener);
    }
}
