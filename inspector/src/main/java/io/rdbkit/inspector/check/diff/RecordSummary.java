package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.spill.NameLog;
import io.rdbkit.inspector.Difference.Subject;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the first pass keeps of a record besides its digest, which is all that can be said of one in a pipe.
 *
 * @param size in elements, entries or bytes; for commands, their number
 */
record RecordSummary(
        Subject subject,
        @Nullable ValueType type,
        int database,
        Bytes name,
        long offset,
        long expiresAtMillis,
        long size,
        int generation) {
    static final int NUMBER_COUNT = 5;
    static final int SHAPE = 0;
    static final int DATABASE = 1;
    static final int OFFSET = 2;
    static final int EXPIRY = 3;
    static final int SIZE = 4;

    private static final List<Subject> SUBJECTS = List.of(Subject.values());
    private static final List<ValueType> TYPES = List.of(ValueType.values());

    /** Packs these three into one number, which is small for the usual keys. */
    @SuppressWarnings("EnumOrdinal") // The log does not outlive the run.
    static int shape(Subject subject, @Nullable ValueType type, int generation) {
        return (subject.ordinal() << 12) | ((generation - 1) << 8) | (type == null ? 0 : type.ordinal());
    }

    static RecordSummary read(NameLog log, long position) throws IOException {
        NameLog.Named named = log.read(position);
        int shape = (int) named.number(SHAPE);
        Subject subject = SUBJECTS.get(shape >> 12);
        return new RecordSummary(
                subject,
                subject == Subject.KEY ? TYPES.get(shape & 0xFF) : null,
                (int) named.number(DATABASE),
                named.name(),
                named.number(OFFSET),
                named.number(EXPIRY),
                named.number(SIZE),
                ((shape >> 8) & 0xF) + 1);
    }
}
