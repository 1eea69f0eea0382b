package io.rdbkit.converter.report;

import io.rdbkit.converter.Reencoding;
import io.rdbkit.converter.Remark;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** What one worker did. Sums of tallies do not depend on how the batches were shared out. */
@SuppressWarnings("EnumOrdinal") // The indexes never leave this class, and are used for every key.
public final class Tally {
    private static final StoredType[] TYPES = StoredType.values();

    private record Change(
            @Override ValueType type,
            @Override String from,
            @Override String to,
            @Override long keyCount) implements Reencoding {}

    public long keysRead;
    public long keysWritten;
    public long expiredKeysWritten;
    private final long[] reencoded = new long[TYPES.length * TYPES.length];

    private final Remarks<RemarkKind> remarks = new Remarks<>();

    public Tally() {}

    public long keysWritten() {
        return keysWritten;
    }

    public void countReencoding(StoredType from, StoredType to) {
        reencoded[from.ordinal() * TYPES.length + to.ordinal()]++;
    }

    public void note(RemarkKind note, long count) {
        remarks.add(note, count);
    }

    /** Counts one more, under a name that is safe to show. */
    public void note(RemarkKind note, String name) {
        note(note, 1);
        name(note, name);
    }

    /** Notes what is remarkable about the end of a file whose trailer has been read. */
    public void noteEnding(RecordDecoder file) {
        Ending ending = file.ending();
        if (ending.trailer() == Ending.Trailer.PADDING || ending.trailer() == Ending.Trailer.END_MARK) {
            note(Note.PADDING, ending.trailerByteCount());
        }

        note(Note.CHECKSUM_DISABLED, file.isUnchecked() ? 1 : 0);
        note(Note.BASE_FILE_ONLY, file.isLoneAppendOnlyBase() ? 1 : 0);
    }

    /** Adds a name without counting. */
    public void name(RemarkKind note, String name) {
        remarks.name(note, name);
    }

    public void add(Tally other) {
        keysRead += other.keysRead;
        keysWritten += other.keysWritten;
        expiredKeysWritten += other.expiredKeysWritten;
        for (int i = 0; i < reencoded.length; i++) {
            reencoded[i] += other.reencoded[i];
        }
        remarks.addAll(other.remarks);
    }

    public Set<String> names(RemarkKind note) {
        return remarks.names(note);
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
        return remarks.toList();
    }
}
