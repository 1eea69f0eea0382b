package io.rdbkit.reader.resync;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.StoredType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What came of reading the bytes at some offset as one record. A {@link Probe} fills it in again and again. */
public final class Trial {
    /** How far the reading got. */
    public enum Outcome {
        /** The bytes have the outline of a record. */
        FRAMED,
        /** They are the opcode that ends a snapshot. */
        END,
        /** They would go on beyond the end of the image. */
        CUT,
        BROKEN
    }

    /** How much of a name is kept. */
    static final int NAME_BYTES = 1024;

    Outcome outcome = Outcome.BROKEN;
    long start;
    long valueStart;
    long end;
    int opening;

    @Nullable
    RecordKind kind;

    StoredType type = StoredType.STRING;
    final byte[] name = new byte[NAME_BYTES];
    int nameLength;
    boolean hasIntegerName;
    long expiresAtMillis;
    long number;

    public Trial() {}

    public Outcome outcome() {
        return outcome;
    }

    public boolean isFramed() {
        return outcome == Outcome.FRAMED;
    }

    /** Where the record starts, with its expiry or other prefix. */
    public long start() {
        return start;
    }

    /** Where a framed record ends, or where the reading of any other stopped. */
    public long end() {
        return end;
    }

    /** The kind of record, or null if not even its header could be read. */
    public @Nullable RecordKind kind() {
        return kind;
    }

    /** Whether a key's type and name could be read, whatever became of its value. */
    public boolean isKey() {
        return kind == RecordKind.KEY;
    }

    /** How a key's value is stored. */
    public StoredType type() {
        return type;
    }

    /** A key's name, or its first kilobyte. */
    public Bytes name() {
        return Bytes.of(name, 0, keptNameLength());
    }

    /** The length of a key's name. */
    public int nameLength() {
        return nameLength;
    }

    /** The database that the record selects, or the key count that it hints at. */
    public long number() {
        return number;
    }

    /** Whether it is an empty string with an empty name, which is how three zero bytes read. */
    public boolean isBlank() {
        return isFramed() && isKey() && nameLength == 0 && end - valueStart == 1;
    }

    int keptNameLength() {
        return Math.min(nameLength, NAME_BYTES);
    }

    /** Whether the names share their first two bytes. */
    boolean startsLike(Trial other) {
        return nameLength > 1 && other.nameLength > 1 && Arrays.equals(name, 0, 2, other.name, 0, 2);
    }

    boolean hasNameOf(Trial other) {
        return nameLength == other.nameLength
                && nameLength <= NAME_BYTES
                && Arrays.equals(name, 0, nameLength, other.name, 0, nameLength);
    }
}
