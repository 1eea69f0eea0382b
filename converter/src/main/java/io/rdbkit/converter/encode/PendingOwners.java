package io.rdbkit.converter.encode;

import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.reader.StreamId;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Checks that each of a group's pending entries is listed once, and is either owned once or released. */
final class PendingOwners implements Closeable {
    private static final int PENDING = 1;
    private static final int HELD = 2;
    private static final int REPEATED = 4;
    private static final int MARKS = 2;

    private final KeyedHash hash;
    private final long[] entry = new long[5];
    private final HashGroups groups = new HashGroups(entry.length, 1 << 20);
    private @Nullable StreamId lowestWrong;
    private long wrongMarks;

    PendingOwners(KeyedHash hash) {
        this.hash = hash;
    }

    void addPending(long millis, long sequence) throws IOException {
        add(millis, sequence, PENDING);
    }

    void addOwnedOrReleased(long millis, long sequence) throws IOException {
        add(millis, sequence, HELD);
    }

    private void add(long millis, long sequence, int mark) throws IOException {
        hash.begin().add(millis).add(sequence).end();
        entry[0] = hash.high();
        entry[1] = hash.low();
        entry[MARKS] = mark;
        entry[MARKS + 1] = millis;
        entry[MARKS + 2] = sequence;
        groups.add(entry, 0);
    }

    /** Judges the group that has just ended, and starts afresh. */
    void check(Objection objection) throws IOException {
        lowestWrong = null;
        groups.drain(new HashGroups.Visitor() {
            @Override
            public void repeat(long[] first, int firstAt, long[] later, int laterAt) {
                long mark = later[laterAt + MARKS];
                first[firstAt + MARKS] |= (first[firstAt + MARKS] & mark) == 0 ? mark : REPEATED;
            }

            @Override
            public void group(long[] first, int at) {
                if (first[at + MARKS] != (PENDING | HELD)) {
                    noteWrong(new StreamId(first[at + MARKS + 1], first[at + MARKS + 2]), first[at + MARKS]);
                }
            }
        });
        if (lowestWrong != null) {
            String fault =
                    wrongMarks == PENDING ? " with no consumer" : wrongMarks == HELD ? " missing from it" : " twice";
            throw objection.to(
                    "pending",
                    "each ID once here, and once in a consumer's pending or in released",
                    lowestWrong + fault);
        }
    }

    private void noteWrong(StreamId id, long marks) {
        if (lowestWrong == null || id.compareTo(lowestWrong) < 0) {
            lowestWrong = id;
            wrongMarks = marks;
        }
    }

    @Override
    public void close() throws IOException {
        groups.close();
    }
}
