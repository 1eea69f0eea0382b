package io.rdbkit.reader.match;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;

/**
 * Searches names with {@link java.util.regex}, whose meaning users rely on, but gives up where that engine would not:
 * it backtracks without limit, and recurses for each repeat of a group. Several threads may use it at once.
 */
public final class BoundedRegex {
    /** How often a search may read a character: about half a second's worth, and more in a long name. */
    private static final long BASE_READS = 100_000_000;

    private static final long READS_FOR_EACH_CHARACTER = 100;

    /** Enough for a repeated group over some hundred thousand characters. Only what is used takes memory. */
    private static final long DEEP_STACK_BYTES = 256L << 20;

    /** The engine cannot be stopped, so a search that misses this deadline goes on unheard, on a daemon thread. */
    private static final long DEADLINE_SECONDS = 10;

    /** More choices than this can make millions of ways to match nothing, and trying those reads no character. */
    private static final int MAX_UNWATCHED_CHOICES = 20;

    private static final ExecutorService DEEP_THREADS = Executors.newCachedThreadPool(search -> {
        Thread thread = new Thread(null, search, "rdbkit-regex", DEEP_STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    });

    private final Pattern regex;
    private final boolean needsDeadline;

    public BoundedRegex(Pattern regex) {
        this.regex = regex;
        String text = regex.pattern();
        long choiceCount = text.chars().filter(c -> "|?*".indexOf(c) >= 0).count();
        boolean hasGroups = text.indexOf(')') != text.lastIndexOf(')');
        boolean multipliesRepeats = text.indexOf("){") != text.lastIndexOf("){");
        needsDeadline = (hasGroups && choiceCount > MAX_UNWATCHED_CHOICES) || multipliesRepeats;
    }

    /**
     * Whether the expression finds a match in a name that is in memory, read as UTF-8.
     *
     * @throws UsageException if the search would take too long or too much stack
     */
    public boolean isFoundIn(ByteView name) {
        String text = new String(name.array(), name.offset(), (int) name.length(), UTF_8);
        if (needsDeadline) {
            return searchOnDeepThread(text);
        }
        try {
            return search(text);
        } catch (StackOverflowError e) {
            return searchOnDeepThread(text);
        }
    }

    private boolean search(String text) {
        return regex.matcher(new CountedText(text)).find();
    }

    private boolean searchOnDeepThread(String text) {
        try {
            return DEEP_THREADS.submit(() -> search(text)).get(DEADLINE_SECONDS, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            throw tooSlow(text);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof StackOverflowError) {
                throw refusal(text, "needs too deep a stack", "Repeat a class, as in [\\w:]+, and not a group.");
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UncheckedIOException(new InterruptedIOException("interrupted"));
        }
    }

    private UsageException tooSlow(String text) {
        return refusal(text, "takes too long", "Avoid a repeat within a repeat, such as (.*a)+, and a leading .*");
    }

    private UsageException refusal(String text, String fault, String advice) {
        return new UsageException("the regular expression '" + regex + "' " + fault + " on the key \""
                + Bytes.of(text).abbreviate(60) + "\". " + advice);
    }

    private final class CountedText implements CharSequence {
        private final String text;
        private long readsLeft;

        CountedText(String text) {
            this.text = text;
            readsLeft = BASE_READS + READS_FOR_EACH_CHARACTER * text.length();
        }

        @Override
        public char charAt(int index) {
            if (--readsLeft < 0) {
                throw tooSlow(text);
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
