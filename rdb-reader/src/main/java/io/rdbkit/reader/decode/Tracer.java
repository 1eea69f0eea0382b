package io.rdbkit.reader.decode;

import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.reader.Bytes;
import java.io.IOException;

/** Hears of each field as the decoders read it, which is how any byte of a file can be explained. */
public interface Tracer {
    /** How a number is stored. */
    enum Form {
        BYTE,
        SHORT_LE,
        LENGTH,
        INT_LE,
        LONG_LE,
        LONG_BE
    }

    /** A number, and the bytes that hold it from {@code start} on. */
    void number(String name, Form form, long start, Bytes stored, long value) throws IOException;

    /** A string, not yet expanded, whose data lies between its header and {@code end}. */
    void string(String name, RdbString string, long dataOffset, long end) throws IOException;

    /** Bare text that starts at {@code start}: a score in the oldest kind of sorted set. */
    default void text(String name, Bytes text, long start) throws IOException {}

    /** The next string holds a packed structure, whose entries will follow it. */
    default void expectPacked(Packing packing) {}

    /** An entry of the packed string that was heard of last. */
    default void entry(String name, EntryCursor entry) throws IOException {}

    /** That packed string has no more entries, and its header was right. */
    default void endOfEntries() throws IOException {}

    /** The next piece of what follows the snapshot, borrowed for the call. */
    default void trailer(byte[] bytes, int offset, int length) throws IOException {}
}
