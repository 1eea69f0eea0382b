package io.rdbkit.reader.decode;

import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.reader.Bytes;
import java.io.IOException;

/** Hears of each field as the decoders read it, which is how any byte of a file can be explained. */
public interface Tracer {
    /** How a number is stored. */
    enum Form {
        BYTE,
        LENGTH,
        INT_LE,
        LONG_LE,
        LONG_BE
    }

    /** A number in the file's bytes from {@code start} up to {@code end}. */
    void number(String name, Form form, long start, long end, long value) throws IOException;

    /** A string, not yet expanded, from its {@link RdbString#fileOffset()} up to {@code end}. */
    void string(String name, RdbString string, long end) throws IOException;

    /** Bare text that starts at {@code start}: a score in the oldest kind of sorted set. */
    void text(String name, Bytes text, long start) throws IOException;

    /** An entry of the packed string that was heard of last. */
    void entry(String name, EntryCursor entry) throws IOException;
}
