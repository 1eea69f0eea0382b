package io.rdbkit.converter.spill;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.scan.Batch;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A {@link RepeatFinder} that also logs the names, so that it can quote a repeat without reading the input again. */
public final class RepeatedNames implements Closeable {
    private static final int SCOPE = 0;
    private static final int PLACE = 1;

    /** A name that its scope has twice. The places are the caller's own, such as offsets or lines. */
    public record Repeat(Bytes name, long scope, long place, long originalPlace) {}

    /** Gathers one worker's names until its turn to commit. */
    public final class Collector {
        private final RepeatFinder.Collector hashes = finder.new Collector();
        private final NameLog.Writer names;
        private final long[] numbers = new long[2];

        public Collector(@Nullable Batch batch) {
            names = batch == null ? log.newWriter() : log.newWriter(batch);
        }

        public void add(long scope, byte[] name, int from, int length, long place) throws IOException {
            hashes.begin().add(scope).add(name, from, length);
            numbers[SCOPE] = scope;
            numbers[PLACE] = place;
            hashes.end(names.add(name, from, length, numbers));
        }

        public void commit() throws IOException {
            hashes.commit(names.commit());
        }
    }

    private final RepeatFinder finder;
    private final NameLog log = new NameLog(2);
    private final NameLog.Writer ownNames = log.newWriter();
    private final long[] ownNumbers = new long[2];

    public RepeatedNames(KeyedHash hash, int memoryBytes) {
        finder = new RepeatFinder(hash, memoryBytes);
    }

    /** Begins a name, for a caller that uses no collectors. It need only differ from those of the same scope. */
    public KeyedHash begin(long scope) {
        ownNumbers[SCOPE] = scope;
        return finder.begin().add(scope);
    }

    /** Ends the name that has been added to the hash. {@code shown} is as much of it as a message should quote. */
    public void end(byte[] shown, long place) throws IOException {
        end(shown, 0, shown.length, place);
    }

    public void end(byte[] shown, int from, int length, long place) throws IOException {
        ownNumbers[PLACE] = place;
        finder.end(ownNames.add(shown, from, length, ownNumbers));
    }

    /** Returns the first repeat, if there is one, and starts afresh. */
    public @Nullable Repeat first() throws IOException {
        ownNames.commit();
        try (log) {
            RepeatFinder.Repeat repeat = finder.first();
            return repeat == null ? null : name(repeat);
        }
    }

    /** Visits every repeat, in the order in which they were added. */
    public void forEach(RepeatFinder.Visitor<Repeat> visitor) throws IOException {
        ownNames.commit();
        finder.forEach(repeat -> visitor.accept(name(repeat)));
    }

    private Repeat name(RepeatFinder.Repeat repeat) throws IOException {
        NameLog.Named later = log.read(repeat.place());
        return new Repeat(
                later.name(),
                later.number(SCOPE),
                later.number(PLACE),
                log.read(repeat.originalPlace()).number(PLACE));
    }

    @Override
    public void close() throws IOException {
        try (log) {
            finder.close();
        }
    }
}
