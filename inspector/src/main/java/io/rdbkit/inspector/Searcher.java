package io.rdbkit.inspector;

import io.rdbkit.inspector.text.search.Search;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;

/**
 * Finds keys by what they hold, in linear time and fixed memory. It searches bytes and deserialises nothing.
 *
 * <pre>{@code
 * Searcher.search(Source.of(path), SearchOptions.ofLiterals(List.of("ada@example.com")), hits::add);
 * }</pre>
 */
public final class Searcher {
    private Searcher() {}

    /**
     * Gives the listener a hit for each string that has a match, in the file's order and one at a time.
     *
     * @throws RdbException if the input is damaged or unsupported; the hits before the damage have been given
     * @throws UsageException if a pattern is not valid
     */
    public static SearchReport search(Source input, SearchOptions options, Listener<SearchHit> listener)
            throws IOException {
        return Search.run(input, options, listener);
    }
}
