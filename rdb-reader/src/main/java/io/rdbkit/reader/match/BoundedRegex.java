package io.rdbkit.reader.match;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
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

    /** The engine cannot be stopped, so a search that takes more processor time goes on unheard, on a daemon thread. */
    private static final Duration MAX_WATCHED_TIME = Duration.ofSeconds(5);

    private static final long WATCH_INTERVAL_MILLIS = 50;

    /**
     * What may give an expression one more way to match nothing: an alternative that does not start with plain text, or a
     * repeat of anything but a class or a plain letter. Trying such ways reads no character, so only a clock sees it.
     */
    private static final Pattern EMPTY_CHOICE =
            Pattern.compile("\\|(?![\\w:-](?:[\\w:|)-]|$))|(?<![(\\].]|\\\\[dswDSW]|(?<!\\\\)[a-zA-Z:_-])[?*{]");

    /** Each choice may double the steps between two reads. */
    private static final int MAX_UNWATCHED_CHOICES = 8;

    /** Repeats of nothing multiply, so a large count or two of them take as long. */
    private static final Pattern MANY_REPEATS = Pattern.compile("(?s)\\{\\d{4}|[)}]\\s*\\{.*[)}]\\s*\\{");

    private static final ExecutorService DEEP_THREADS = Executors.newCachedThreadPool(search -> {
        Thread thread = new Thread(null, search, "rdbkit-regex", DEEP_STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    });

    private final Pattern regex;
    private final Duration maxTime;
    final boolean needsDeadline;

    public BoundedRegex(Pattern regex) {
        this(regex, MAX_WATCHED_TIME);
    }

    BoundedRegex(Pattern regex, Duration maxTime) {
        this.maxTime = maxTime;
        this.regex = regex;
        needsDeadline = EMPTY_CHOICE.matcher(regex.pattern()).results().count() > MAX_UNWATCHED_CHOICES
                || MANY_REPEATS.matcher(regex.pattern()).find();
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
        AtomicLong threadId = new AtomicLong();
        Future<Boolean> result = DEEP_THREADS.submit(() -> {
            threadId.set(Thread.currentThread().getId());
            return search(text);
        });
        try {
            return needsDeadline ? watch(result, threadId, text) : result.get();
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

    /** Counts the search's own processor time, so that a busy or suspended machine refuses nothing that an idle one takes. */
    private boolean watch(Future<Boolean> result, AtomicLong threadId, String text)
            throws ExecutionException, InterruptedException {
        long start = -1;
        while (true) {
            try {
                return result.get(WATCH_INTERVAL_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                if (threadId.get() != 0) {
                    long now = processorNanos(threadId.get());
                    start = start == -1 ? now : start;
                    if (now - start > maxTime.toNanos()) {
                        throw tooSlow(text);
                    }
                }
            }
        }
    }

    private static long processorNanos(long threadId) {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        return threads.isThreadCpuTimeSupported() && threads.isThreadCpuTimeEnabled()
                ? threads.getThreadCpuTime(threadId)
                : System.nanoTime();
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
