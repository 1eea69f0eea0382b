package io.rdbkit.inspector.text.imports;

import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.spill.NameLog;
import io.rdbkit.reader.Bytes;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Finds the first name that comes twice, among any number of them. */
final class RepeatFinder implements Closeable {
    /** Enough for the names of groups and the like. */
    static final int SMALL = 256 * 1024;

    record Repeat(Bytes name, long scope, long line, long originalLine) {}

    private final KeyedHash hash;
    private final HashGroups groups;
    private final NameLog log = new NameLog(2);
    private final NameLog.Writer names = log.newWriter();
    private final long[] scopeAndLine = new long[2];
    private long repeatPosition;
    private long originalPosition;

    RepeatFinder(KeyedHash hash, int memoryBytes) {
        this.hash = hash;
        groups = new HashGroups(3, memoryBytes);
    }

    void add(ByteString name) throws IOException {
        add(0, name, 0);
    }

    /** Adds a name that need only differ from those of the same scope. */
    void add(long scope, ByteString name, long line) throws IOException {
        name.addTo(hash.begin().add(scope));
        hash.end();
        scopeAndLine[0] = scope;
        scopeAndLine[1] = line;
        byte[] shown = name.start();
        groups.add(hash, names.add(shown, 0, shown.length, scopeAndLine));
    }

    /** Returns the first repeat, if there is one, and starts afresh. */
    @Nullable
    Repeat finish() throws IOException {
        names.commit();
        repeatPosition = Long.MAX_VALUE;
        groups.drain((first, firstAt, later, laterAt) -> {
            if (later[laterAt + 2] < repeatPosition) {
                repeatPosition = later[laterAt + 2];
                originalPosition = first[firstAt + 2];
            }
        });
        try (log) {
            if (repeatPosition == Long.MAX_VALUE) {
                return null;
            }
            NameLog.Named repeat = log.read(repeatPosition);
            return new Repeat(
                    repeat.name(),
                    repeat.number(0),
                    repeat.number(1),
                    log.read(originalPosition).number(1));
        }
    }

    /** Refuses a repeat within the value that has just ended. */
    void check(JsonInput in, String noun) throws IOException {
        Repeat repeat = finish();
        if (repeat != null) {
            throw in.error("each " + noun + " once", "\"" + repeat.name() + "\" twice");
        }
    }

    @Override
    public void close() throws IOException {
        try (log) {
            groups.close();
        }
    }
}
