package io.rdbkit.converter.file;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Where an output's stored bytes go. Closing it before the commit undoes what can be undone. */
interface Sink extends Closeable {
    void write(byte[] bytes, int offset, int length) throws IOException;

    default void flush() throws IOException {}

    /** Makes every byte as durable as the medium allows. */
    void finish() throws IOException;

    default Optional<Path> temporaryFile() {
        return Optional.empty();
    }

    default void commit() throws IOException {}
}
