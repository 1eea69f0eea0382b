package io.rdbkit.inspector;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.scan.Threads;
import java.util.List;

/** What to search for. Immutable: each {@code with} method returns a changed copy. */
public final class SearchOptions {
    private final List<String> patterns;
    private final boolean isLiteral;
    private final boolean ignoresCase;
    private final KeyFilter filter;
    private final int threads;

    private SearchOptions(
            List<String> patterns, boolean isLiteral, boolean ignoresCase, KeyFilter filter, int threads) {
        this.patterns = List.copyOf(patterns);
        this.isLiteral = isLiteral;
        this.ignoresCase = ignoresCase;
        this.filter = filter;
        this.threads = threads;
    }

    /** Searches everything, on all cores, for any of these texts in UTF-8. */
    public static SearchOptions ofLiterals(List<String> texts) {
        return new SearchOptions(texts, true, false, KeyFilter.all(), Threads.available());
    }

    /** The same for regular expressions in RE2's syntax, in which {@code ^} and {@code $} also match at line ends. */
    public static SearchOptions ofExpressions(List<String> expressions) {
        return new SearchOptions(expressions, false, false, KeyFilter.all(), Threads.available());
    }

    /** Whether upper and lower case count as the same. */
    public SearchOptions withCaseIgnored(boolean ignoresCase) {
        return new SearchOptions(patterns, isLiteral, ignoresCase, filter, threads);
    }

    /** Searches only the keys that the filter accepts and the commands on them, and nothing that belongs to no key. */
    public SearchOptions withFilter(KeyFilter filter) {
        return new SearchOptions(patterns, isLiteral, ignoresCase, requireNonNull(filter), threads);
    }

    /** Works on up to this many threads. The result does not depend on it. */
    public SearchOptions withThreads(int threads) {
        return new SearchOptions(patterns, isLiteral, ignoresCase, filter, Threads.checked(threads));
    }

    /** What is searched for. */
    public List<String> patterns() {
        return patterns;
    }

    /** Whether the patterns are plain texts. */
    public boolean isLiteral() {
        return isLiteral;
    }

    /** Whether case is ignored. */
    public boolean ignoresCase() {
        return ignoresCase;
    }

    /** Which keys are searched. */
    public KeyFilter filter() {
        return filter;
    }

    /** The most threads that are used. */
    public int threads() {
        return threads;
    }
}
