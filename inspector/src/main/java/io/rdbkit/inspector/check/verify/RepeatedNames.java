package io.rdbkit.inspector.check.verify;

import io.rdbkit.converter.report.Repeats;
import io.rdbkit.converter.spill.Entries;
import io.rdbkit.converter.spill.EntrySorter;
import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.spill.NameLog;
import io.rdbkit.inspector.Listener;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.scan.Batch;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Finds the keys, function libraries and functions that a file has more than once. */
final class RepeatedNames implements Closeable {
    /** Three zeros read as an empty string with an empty name. */
    private static final int BLANK_KEY_BYTES = 3;

    private static final int WIDTH = 3;
    private static final int DATABASE = 0;
    private static final int OFFSET = 1;

    /** Gathers one worker's names until its commit. */
    final class Writer {
        private final KeyedHash hash;
        private final NameLog.Writer names;
        private final Entries entries = new Entries(WIDTH);
        private final long[] numbers = new long[2];

        Writer(KeyedHash hash, @Nullable Batch batch) {
            this.hash = hash;
            names = batch == null ? log.newWriter() : log.newWriter(batch);
        }

        void add(int database, byte[] name, int from, int length, long offset) throws IOException {
            numbers[DATABASE] = database;
            numbers[OFFSET] = offset;
            hash.begin().add(database).add(name, from, length).end();
            int at = entries.append();
            long[] array = entries.array();
            array[at] = hash.high();
            array[at + 1] = hash.low();
            array[at + 2] = names.add(name, from, length, numbers);
        }

        void commit() throws IOException {
            entries.addToEach(2, names.commit());
            groups.addAll(entries);
            entries.clear();
        }
    }

    private final NameLog log = new NameLog(2);
    private final HashGroups groups = new HashGroups(WIDTH, HashGroups.DEFAULT_MEMORY_BYTES);

    /** Reports each record that repeats a name, in the file's order. */
    void report(String sourceName, Listener<RdbException> errors) throws IOException {
        try (EntrySorter repeats = new EntrySorter(2, 1 << 20)) {
            groups.drain((first, firstAt, later, laterAt) -> repeats.add(later[laterAt + 2], first[firstAt + 2]));
            long lastOffset = -1;
            while (repeats.next()) {
                NameLog.Named repeat = log.read(repeats.get(0));
                // A repeated library repeats its functions too, and a block of zeros is one key over and over.
                boolean isSameFault = repeat.number(OFFSET) == lastOffset
                        || (repeat.name().length() == 0 && repeat.number(OFFSET) == lastOffset + BLANK_KEY_BYTES);
                lastOffset = repeat.number(OFFSET);
                if (isSameFault) {
                    continue;
                }
                errors.accept(Repeats.describe(
                                (int) repeat.number(DATABASE),
                                repeat.name(),
                                repeat.number(OFFSET),
                                log.read(repeats.get(1)).number(OFFSET))
                        .inSource(sourceName));
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (log) {
            groups.close();
        }
    }
}
