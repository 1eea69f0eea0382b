package io.rdbkit.encodings.internal;

import io.rdbkit.encodings.EncodingException;
import io.rdbkit.encodings.EntryCursor;
import java.util.Arrays;

/** Builds one packed structure after another, front to back, in a buffer that it reuses. */
public abstract sealed class EntryWriter permits ListpackWriter, ZiplistWriter {
    /** Servers keep a ziplist or listpack within this many bytes. */
    public static final int MAX_BYTE_COUNT = 1 << 30;

    /** Room for the widest header and trailer of an entry, the end mark, and stores of a whole word. */
    static final int SLACK = 32;

    byte[] array = new byte[256];
    int size;
    int count;

    EntryWriter() {}

    /** Begins a new structure, which overwrites the last one. */
    public abstract void start();

    public abstract void addInteger(long value);

    abstract void addString(byte[] text, int offset, int length);

    /** Writes the header and the end mark. The structure is then the first {@link #size()} bytes of the array. */
    public abstract void finish();

    /** Where the data of the last entry ends. */
    abstract int lastDataEnd();

    /** Whether an entry since {@link #start()} has a size on whose listpack back length servers disagree. */
    public boolean hasDisputedEntry() {
        return false;
    }

    /** Adds text, as the narrowest integer if it is one's canonical form. */
    public final void add(byte[] text, int offset, int length) {
        if (Decimal.isCanonical(text, offset, length)) {
            addInteger(Decimal.parse(text, offset, length));
        } else {
            addString(text, offset, length);
        }
    }

    /** Adds the entry that the cursor is on. */
    public final void add(EntryCursor entry) {
        if (entry.isInteger()) {
            addInteger(entry.integer());
        } else {
            add(entry.array(), entry.dataOffset(), entry.dataLength());
        }
    }

    /** Builds a whole structure from the cursor's remaining entries, in one pass that also validates them. */
    public final void transcode(EntryCursor entries) {
        start();
        while (entries.next()) {
            add(entries);
        }
        finish();
    }

    /** The buffer, borrowed until the next change. */
    public final byte[] array() {
        return array;
    }

    /** Bytes written so far. The end mark counts once the structure is finished. */
    public final int size() {
        return size;
    }

    public final int count() {
        return count;
    }

    final void reserve(int dataLength) {
        if (dataLength > array.length - size - SLACK) {
            long needed = (long) size + dataLength + SLACK;
            // A transcoded structure may outgrow a source that was just within the servers' limit.
            long limit = Integer.MAX_VALUE - 8;
            if (needed > limit) {
                throw new EncodingException(size, "a packed value under 2 GiB once re-encoded", needed + " bytes");
            }
            array = Arrays.copyOf(array, (int) Math.min(limit, Math.max(needed, size * 3L / 2)));
        }
    }
}
