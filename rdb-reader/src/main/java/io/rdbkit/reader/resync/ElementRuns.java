package io.rdbkit.reader.resync;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the inside of an array, a stream's pending lists and a module's value, even if the value's start is lost.
 * Each has small bytes at such regular distances that it can read as a long chain of keys. But an array's indexes and a
 * pending list's IDs rise from row to row, and each of a module's fields has a tag, and no records are like that.
 */
final class ElementRuns {
    static final long NONE = -1;

    /** How far before a record a run is looked for that goes over it. */
    static final int LOOK_BACK_BYTES = 512;

    /** A false record may start in what a hole has left of the row before a run. */
    private static final int LOOK_AHEAD_BYTES = 32;

    private static final int ROWS_FOR_A_RUN = 8;
    private static final int FIELDS_FOR_A_RUN = 12;
    private static final int ID_BYTES = 16;

    /** A pending entry is an ID, a time, and a length field that counts its deliveries. */
    private static final int PENDING_BYTES = ID_BYTES + Long.BYTES;

    private final Image image;
    private final Window window;
    private final boolean mayHaveStreams;
    private final @Nullable RowProbe arrayRows;
    private final @Nullable ModuleFieldProbe moduleFields;

    ElementRuns(Image image, Window window, FileHeader header) throws IOException {
        this.image = image;
        this.window = window;
        mayHaveStreams = header.version() >= StoredType.STREAM.sinceVersion();
        boolean mayHaveArrays =
                StoredType.ARRAY.isKnownTo(header.dialect()) && header.version() >= StoredType.ARRAY.sinceVersion();
        arrayRows = mayHaveArrays ? new RowProbe(image, window, StoredType.ARRAY) : null;
        moduleFields =
                header.version() >= StoredType.MODULE.sinceVersion() ? new ModuleFieldProbe(image, window) : null;
    }

    /** The end of a run that starts from {@code from} on and that the record lies in, or {@link #NONE}. */
    long endOfRunOver(Trial record, long from) throws IOException {
        long last = hasRuns(record) || !record.isFramed()
                ? record.start
                : Math.min(record.end - 1, record.start + LOOK_AHEAD_BYTES);
        for (long at = Math.max(from, record.start - LOOK_BACK_BYTES); at <= last; at++) {
            long end = Math.max(endOfArrayRows(at), Math.max(endOfIds(at, false), endOfIds(at, true)));
            end = Math.max(end, endOfModuleFields(at));
            if (end > record.start) {
                return end;
            }
            at = Math.max(at, end - 1);
        }
        return NONE;
    }

    /** Whether a record is a key of one of these three types. */
    static boolean hasRuns(Trial record) {
        ValueType type = record.type.type();
        return record.isKey() && (type == ValueType.ARRAY || type == ValueType.STREAM || type == ValueType.MODULE);
    }

    /** Returns where the last field starts, since a false one may reach over real records. */
    private long endOfModuleFields(long start) throws IOException {
        long lastStart = start;
        int count = 0;
        for (long at = start; moduleFields != null && moduleFields.read(at); at = moduleFields.end()) {
            lastStart = at;
            count = Math.min(count + 1, FIELDS_FOR_A_RUN);
        }
        return count == FIELDS_FOR_A_RUN ? lastStart : NONE;
    }

    private long endOfArrayRows(long start) throws IOException {
        long at = start;
        int count = 0;
        for (long index = 0; arrayRows != null && arrayRows.read(at); at = arrayRows.end()) {
            // The bytes of a string key read as the index 0, which is why that is not counted.
            if (Long.compareUnsigned(arrayRows.row().index(), index) <= 0) {
                break;
            }
            index = arrayRows.row().index();
            count = Math.min(count + 1, ROWS_FOR_A_RUN);
        }
        return count == ROWS_FOR_A_RUN ? at : NONE;
    }

    private long endOfIds(long start, boolean arePendingEntries) throws IOException {
        long at = start;
        int count = 0;
        for (long millis = 0, sequence = 0; mayHaveStreams && at + PENDING_BYTES < image.size(); ) {
            int index = window.indexOf(at, PENDING_BYTES + 1);
            long nextMillis = Endian.getLongBe(window.array(), index);
            long nextSequence = Endian.getLongBe(window.array(), index + Long.BYTES);
            int deliveries = window.array()[index + PENDING_BYTES] & 0xFF;
            boolean rises = nextMillis == millis ? nextSequence > sequence : nextMillis > millis;
            if (!rises || nextSequence >>> Integer.SIZE != 0 || (arePendingEntries && deliveries >= 0x80)) {
                break;
            }
            millis = nextMillis;
            sequence = nextSequence;
            at += arePendingEntries ? PENDING_BYTES + 1 + (deliveries >> 6) : ID_BYTES;
            count = Math.min(count + 1, ROWS_FOR_A_RUN);
        }
        // IDs also rise when they are read a few bytes too late, and that run would reach into the next record.
        return count == ROWS_FOR_A_RUN ? at - Long.BYTES : NONE;
    }
}
