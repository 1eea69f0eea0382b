package io.rdbkit.converter.report;

import io.rdbkit.converter.Reencoding;
import io.rdbkit.converter.Remark;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What one worker did. Sums of tallies do not depend on how the batches were shared out. */
@SuppressWarnings("EnumOrdinal") // The indexes never leave this class, and are used for every key.
public final class Tally {
    private static final StoredType[] TYPES = StoredType.values();
    private static final int MAX_NAMES = 20;

    private record Change(
            @Override ValueType type,
            @Override String from,
            @Override String to,
            @Override long keyCount) implements Reencoding {}

    public long keysRead;
    public long keysWritten;
    public long expiredKeysWritten;
    private final long[] reencoded = new long[TYPES.length * TYPES.length];
    private final long[] noteCounts = new long[Note.values().length];
    private final Map<Note, TreeSet<String>> noteNames = new EnumMap<>(Note.class);

    public Tally() {}

    public long keysWritten() {
        return keysWritten;
    }

    public void countReencoding(StoredType from, StoredType to) {
        reencoded[from.ordinal() * TYPES.length + to.ordinal()]++;
    }

    public void note(Note note, long count) {
        noteCounts[note.ordinal()] += count;
    }

    /** Counts one more, under a name that is safe to show. */
    public void note(Note note, String name) {
        note(note, 1);
        name(note, name);
    }

    /** Notes what is remarkable about the end of a file whose trailer has been read. */
    public void noteEnding(RecordDecoder file) {
        Ending ending = file.ending();
        if (ending.trailer() == Ending.Trailer.PADDING || ending.trailer() == Ending.Trailer.END_MARK) {
            note(Note.PADDING, ending.trailerByteCount());
        }
        boolean isUnchecked = ending.checksum() == Ending.Checksum.DISABLED
                && !file.wrappers().contains("vcs");
        note(Note.CHECKSUM_DISABLED, isUnchecked ? 1 : 0);
        note(Note.BASE_FILE_ONLY, file.isLoneAppendOnlyBase() ? 1 : 0);
    }

    /** Adds a name without counting. */
    public void name(Note note, String name) {
        TreeSet<String> names = noteNames.computeIfAbsent(note, unused -> new TreeSet<>());
        if (names.add(name) && names.size() > MAX_NAMES + 1) {
            names.pollLast();
        }
    }

    public void add(Tally other) {
        keysRead += other.keysRead;
        keysWritten += other.keysWritten;
        expiredKeysWritten += other.expiredKeysWritten;
        for (int i = 0; i < reencoded.length; i++) {
            reencoded[i] += other.reencoded[i];
        }
        for (Note note : Note.values()) {
            note(note, other.noteCounts[note.ordinal()]);
            for (String name : other.names(note)) {
                name(note, name);
            }
        }
    }

    public Set<String> names(Note note) {
        Set<String> names = noteNames.get(note);
        return names == null ? Set.of() : names;
    }

    public List<Reencoding> reencodings() {
        List<Reencoding> changes = new ArrayList<>();
        for (int i = 0; i < reencoded.length; i++) {
            StoredType from = TYPES[i / TYPES.length];
            StoredType to = TYPES[i % TYPES.length];
            if (reencoded[i] > 0 && from != to) {
                boolean alike = from.encoding().equals(to.encoding());
                changes.add(new Change(from.type(), describe(from, alike), describe(to, alike), reencoded[i]));
            }
        }
        return List.copyOf(changes);
    }

    private static String describe(StoredType type, boolean withCode) {
        return withCode ? type.encoding() + " (type " + type.code() + ")" : type.encoding();
    }

    public List<Remark> remarks() {
        List<Remark> remarks = new ArrayList<>();
        for (Note note : Note.values()) {
            if (noteCounts[note.ordinal()] > 0) {
                List<String> names = new ArrayList<>(names(note));
                if (names.size() > MAX_NAMES) {
                    names.set(MAX_NAMES, "and more");
                }
                remarks.add(note.toRemark(noteCounts[note.ordinal()], String.join(", ", names)));
            }
        }
        return List.copyOf(remarks);
    }
}
