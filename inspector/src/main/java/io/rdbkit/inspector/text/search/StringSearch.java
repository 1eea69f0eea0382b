package io.rdbkit.inspector.text.search;

import static java.util.Objects.requireNonNull;

import io.rdbkit.inspector.SearchHit;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.decode.RdbString;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thread's search of one string after another. It holds what the {@link Layer}s of a string share: the first match,
 * which ends the search, and how much more may be expanded.
 */
final class StringSearch implements Closeable {
    /** What all the compressed data within one string may take and give. */
    static final long MAX_EXPANDED_BYTES = 256L << 20;

    /** The shortest zlib stream that holds anything. */
    private static final int MIN_WRAPPED_LENGTH = 7;

    private static final int CONTEXT_BYTES = 40;
    private static final int MAX_SHOWN_MATCH = 200;

    /** @param position where the match, or its outermost wrapping, starts in the string */
    record Match(long position, List<SearchHit.Wrapping> wrappings, Bytes before, Bytes text, Bytes after) {}

    final Patterns patterns;

    /** No shorter string can have a match, wrapped or not. */
    final int minLength;

    private final Layer top;
    private final Deque<SearchHit.Wrapping> wrappings = new ArrayDeque<>();
    private byte[] transfer = {};
    private long position;
    private long expandedBytes;
    private @Nullable Match match;
    private long incompleteCount;
    private long piecewiseCount;

    /** Whether some compressed data in the string was not searched to its end. */
    boolean isIncomplete;

    /** Whether the string, or what it expands to, was searched in pieces. */
    boolean hadPieces;

    StringSearch(Patterns patterns) {
        this.patterns = patterns;
        minLength = (int) Math.min(patterns.minLength() * 2L / 3, MIN_WRAPPED_LENGTH);
        top = new Layer(this, 0, true);
    }

    /** Says whether the string has a {@link #match()}. */
    boolean find(RdbString string) throws IOException {
        return (string.isInMemory() && string.length() <= Piece.MAX_LENGTH)
                ? find(string.array(), string.offset(), (int) string.length())
                : find(string.open());
    }

    boolean find(byte[] bytes, int from, int length) {
        if (length < minLength) {
            return false;
        }
        begin();
        top.search(bytes, from, from + length, true, true);
        return end();
    }

    boolean find(InputStream in) throws IOException {
        begin();
        transfer = transfer.length == 0 ? new byte[64 * 1024] : transfer;
        top.begin();
        for (int count; match == null && (count = in.read(transfer)) >= 0; ) {
            top.write(transfer, count);
        }
        top.end(true);
        return end();
    }

    private void begin() {
        match = null;
        expandedBytes = 0;
        isIncomplete = false;
        hadPieces = false;
    }

    private boolean end() {
        if (match == null) {
            incompleteCount += isIncomplete ? 1 : 0;
            piecewiseCount += hadPieces ? 1 : 0;
        }
        return match != null;
    }

    Match match() {
        return requireNonNull(match);
    }

    /** How many strings without a match had compressed data that was not searched to its end. */
    long incompleteCount() {
        return incompleteCount;
    }

    /** How many strings without a match were searched in pieces. */
    long piecewiseCount() {
        return piecewiseCount;
    }

    boolean isDone() {
        return match != null;
    }

    /** Says that what is searched until {@link #leave()} was wrapped in this way, from this position of its layer. */
    void enter(SearchHit.Wrapping wrapping, long start) {
        position = wrappings.isEmpty() ? start : position;
        wrappings.addLast(wrapping);
    }

    void leave() {
        wrappings.removeLast();
    }

    /** Counts bytes of compressed data, and says whether there may be more. */
    boolean mayExpand(long byteCount) {
        expandedBytes += byteCount;
        isIncomplete |= expandedBytes > MAX_EXPANDED_BYTES;
        return expandedBytes <= MAX_EXPANDED_BYTES;
    }

    void found(Piece piece, Span span, long start) {
        int end = Math.min(span.end(), span.start() + MAX_SHOWN_MATCH);
        int before = Math.min(CONTEXT_BYTES, span.start() - piece.from);
        match = new Match(
                wrappings.isEmpty() ? start : position,
                List.copyOf(wrappings),
                Bytes.of(piece.bytes, span.start() - before, before),
                Bytes.of(piece.bytes, span.start(), end - span.start()),
                Bytes.of(piece.bytes, end, Math.min(CONTEXT_BYTES, piece.to - end)));
    }

    @Override
    public void close() {
        top.close();
    }
}
