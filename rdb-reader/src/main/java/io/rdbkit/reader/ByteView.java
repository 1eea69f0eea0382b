package io.rdbkit.reader;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * A string that a reader lends until it moves on. Call {@link #toBytes()} to keep it. Keys are always in memory; an
 * element of more than a megabyte may wait in a temporary file instead. Do not implement this interface.
 */
public interface ByteView {
    /** The number of bytes. */
    long length();

    /** Whether {@link #array()} and {@link #offset()} are available. */
    boolean isInMemory();

    /** The array that holds the bytes, from {@link #offset()} on. Do not change it. */
    byte[] array();

    /** Where the bytes start in {@link #array()}. */
    int offset();

    /** Opens the bytes, wherever they are. It may be called again, which ends the stream that it gave before. */
    InputStream open() throws IOException;

    /** Writes the bytes, wherever they are. */
    void writeTo(OutputStream out) throws IOException;

    /** Copies the bytes into memory. */
    Bytes toBytes() throws IOException;

    /** The text of {@link Bytes#toString()}, which is safe in a terminal; or only the length, unless {@link #isInMemory()}. */
    @Override
    String toString();
}
