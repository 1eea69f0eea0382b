package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.report.Labels;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.buffer.Spool;
import java.io.Closeable;
import java.io.IOException;
import java.util.SortedMap;
import java.util.TreeMap;

/** A conversion's outputs, and the records that go to all of them. Only the batch whose turn it is may use them. */
final class Parts implements Closeable {
    /** What the buffers of all outputs may hold together. */
    private static final int BUFFER_BUDGET = 4 << 20;

    /** An open output takes a few kilobytes, with its file, its names and each worker's buffer for it. */
    private static final long MAX_LATE_COUNT = Runtime.getRuntime().maxMemory() / (8 << 10);

    /** How many outputs were started at once, or 0 if they start as their keys are met. */
    final int fixedCount;

    private final int version;
    private final PartOpener opener;
    private final SortedMap<Integer, Part> started = new TreeMap<>();
    private final Spool sharedSoFar = new Spool();
    private final Spool sharedAtEnd = new Spool();
    private boolean abandoned;

    Parts(int version, int fixedCount, PartOpener opener) throws IOException {
        this.version = version;
        this.fixedCount = fixedCount;
        this.opener = opener;
        for (int number = 0; number < fixedCount; number++) {
            start(number);
        }
    }

    Part get(int number) throws IOException {
        Part part = started.get(number);
        if (part != null) {
            return part;
        }
        checkRoomFor(started.size() + 1);
        return start(number);
    }

    static void checkRoomFor(int lateCount) {
        if (lateCount > MAX_LATE_COUNT) {
            throw new UsageException(
                    "the input has over " + Labels.count(MAX_LATE_COUNT, "database")
                            + ", and the Java heap has no room for so many open parts. Split some at a time with --db, or give Java more memory, as in JAVA_OPTS=-Xmx2g.");
        }
    }

    private Part start(int number) throws IOException {
        int share = BUFFER_BUDGET / Math.max(fixedCount, started.size() + 1);
        Part part = new Part(opener.open(number), version, Math.min(Part.SMALL_PIECE, Math.max(256, share)));
        started.put(number, part);
        if (abandoned) {
            part.abandon();
        }
        copy(sharedSoFar, part);
        return part;
    }

    SortedMap<Integer, Part> byNumber() {
        return started;
    }

    /** Writes a record to every output, those that start later too. */
    void writeToAll(Spool record) throws IOException {
        record.writeTo(sharedSoFar);
        for (Part part : started.values()) {
            copy(record, part);
        }
    }

    /** Keeps a record until every key has been written. */
    void writeAtEnds(Spool record) throws IOException {
        record.writeTo(sharedAtEnd);
    }

    void abandon() {
        if (!abandoned) {
            abandoned = true;
            started.values().forEach(Part::abandon);
        }
    }

    void writeEnds() throws IOException {
        if (started.isEmpty()) {
            start(0); // Even with no keys, the functions need a place.
        }
        for (Part part : started.values()) {
            copy(sharedAtEnd, part);
            part.writeEnd();
        }
    }

    private static void copy(Spool records, Part part) throws IOException {
        records.writeTo(new BulkOutputStream() {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                part.write(bytes, offset, length);
            }
        });
    }

    @Override
    public void close() throws IOException {
        try (sharedSoFar) {
            sharedAtEnd.close();
        }
    }
}
