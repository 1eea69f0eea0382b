package io.rdbkit.converter;

import io.rdbkit.converter.write.SnapshotWriter;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.UsageException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;

/**
 * Writes a snapshot for any target, key by key, in fixed memory.
 *
 * <pre>{@code
 * try (RdbWriter writer = RdbWriter.open(Path.of("seed.rdb"), ConvertOptions.defaults())) {
 *     writer.key(Bytes.of("greeting")).writeString(Bytes.of("hello"));
 *     writer.key(Bytes.of("user:1")).inDatabase(2).writeHash(Map.of(Bytes.of("name"), Bytes.of("Ada")));
 *     writer.commit();
 * }
 * }</pre>
 *
 * <p>The file appears, whole, only at {@link #commit()}. A stream that is closed before then is left without a
 * snapshot's end, so that no server loads it. After any exception the writer can only be closed. It is not thread-safe.
 * Do not implement this interface: it may gain methods.
 */
public interface RdbWriter extends Closeable {
    /** Starts a file, which must not exist yet. */
    static RdbWriter open(Path output, ConvertOptions options) throws IOException {
        return open(Destination.of(output), options);
    }

    /**
     * Starts a snapshot. The options mean what they do in a conversion, and the default target is Redis 7.0.
     *
     * @throws FileAlreadyExistsException if the output exists and is not to be overwritten
     * @throws UsageException if the options keep commands or have a check
     */
    static RdbWriter open(Destination output, ConvertOptions options) throws IOException {
        return SnapshotWriter.open(output, options);
    }

    /** Starts a key in database 0 that never expires. */
    NewKey key(Bytes name) throws IOException;

    /**
     * Starts a key with the name, database, expiry, access hints and modules' metadata of a reader's current key. The
     * reader's value stays unread.
     */
    NewKey keyLike(RdbReader reader) throws IOException;

    /**
     * Writes a reader's current record, of any kind, whose value must be unread. What the target can load is copied as
     * it is stored.
     */
    void copy(RdbReader reader) throws IOException;

    /**
     * Writes a library of functions, from its source.
     *
     * @throws UsageException if no server would load it
     */
    void writeFunction(Bytes code) throws IOException;

    /**
     * Ends the snapshot and gives the file its name.
     *
     * @throws DataLossException if the target cannot hold some data, and that loss is not allowed
     * @throws UsageException if a name was written twice, unless the options say which to keep
     */
    ConversionReport commit() throws IOException;

    /** Removes the output unless it was committed. */
    @Override
    void close() throws IOException;
}
