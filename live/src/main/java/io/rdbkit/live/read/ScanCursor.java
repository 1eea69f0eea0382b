package io.rdbkit.live.read;

import io.rdbkit.live.ServerException;
import io.rdbkit.live.wire.Reply;
import java.time.Duration;

/** Where a {@code SCAN}, or a scan of one collection, goes on. It refuses a scan that would never end. */
final class ScanCursor {
    private static final String START = "0";

    private final Duration timeout;
    private String position = START;
    private long pageCount;
    private long lastFoundNanos = System.nanoTime();

    /** A position from the last page whose number was a power of two. Any circle comes back to it in the end. */
    private String landmark = START;

    ScanCursor(Duration timeout) {
        this.timeout = timeout;
    }

    /** Takes the new position from a reply, and returns the reply's page. */
    Reply advance(Reply reply) throws ServerException {
        position = reply.item(0).text();
        if (!position.matches("\\d{1,20}") || (hasMore() && position.equals(landmark))) {
            throw reply.item(0).unexpected("a cursor that moves on");
        }
        if (Long.bitCount(++pageCount) == 1) {
            landmark = position;
        }
        if (!reply.item(1).items().isEmpty()) {
            lastFoundNanos = System.nanoTime();
        } else if (hasMore() && System.nanoTime() - lastFoundNanos > timeout.toNanos()) {
            throw reply.peer().nonsense("a scan that ends or finds something", "empty pages until the time-out");
        }
        return reply.item(1);
    }

    boolean hasMore() {
        return !position.equals(START);
    }

    boolean isOnlyPage() {
        return pageCount == 1 && !hasMore();
    }

    /** The cursor as the next command takes it. */
    @Override
    public String toString() {
        return position;
    }
}
