package io.rdbkit.reader.decode;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.source.LogParts;
import io.rdbkit.reader.source.SnapshotStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The part of a {@link RecordDecoder} that knows what is round the records: the wrappers, the header and the end. */
public abstract sealed class OpenFile extends CurrentRecord permits RecordDecoder {
    /** The name in {@link #wrappers()} for the compression that Valkey puts round a whole file. */
    public static final String VALKEY_COMPRESSION = "vcs";

    final String sourceName;

    @Nullable
    SnapshotStream stream;

    List<String> inheritedWrappers = List.of();
    FileHeader header = new FileHeader(0, Dialect.REDIS, Map.of());

    @Nullable
    FileEnding ending;

    OpenFile(String sourceName, Templates templates) {
        super(templates);
        this.sourceName = sourceName;
    }

    public FileHeader header() {
        return header;
    }

    public String sourceName() {
        return sourceName;
    }

    /** False for a log that starts with commands, whose {@link #header()} has version 0. */
    public boolean hasSnapshot() {
        return header.version() > 0;
    }

    /** The file compression and archives round the snapshot, outermost first. */
    public List<String> wrappers() {
        return stream == null ? inheritedWrappers : stream.wrappers();
    }

    /** Lets another thread take off the file's compression from here on. */
    public void readAhead() {
        if (stream != null) {
            stream.readAhead();
        }
    }

    public boolean isAppendOnlyFolder() {
        return wrappers().contains(SnapshotStream.FOLDER);
    }

    FileEnding readEnding() throws IOException {
        return FileEnding.readChecksum(in, header, stream == null ? new LogParts(sourceName) : stream.parts());
    }

    /** Whether the end opcode and the checksum have been read. */
    public boolean hasEnded() {
        return ending != null;
    }

    /** Reads what follows the checksum, once, and copies it to {@code commands} if it is commands. */
    public Ending readTrailer(OutputStream commands) throws IOException {
        requireNonNull(ending).readTrailer(commands);
        return ending;
    }

    @Override
    public Ending ending() {
        if (ending == null) {
            throw new IllegalStateException("the snapshot has not been read to its end");
        }
        return ending;
    }

    /** Whether the checksum was turned off. Valkey's own compression turns it off too, but has one of its own. */
    public boolean isUnchecked() {
        return ending().checksum() == Ending.Checksum.DISABLED && !wrappers().contains(VALKEY_COMPRESSION);
    }

    /** Whether this is the base of a multi-part append-only file, read without the files of later writes. */
    public boolean isLoneAppendOnlyBase() {
        return "1".equals(header.aux().get("aof-base"))
                && !isAppendOnlyFolder()
                && ending().trailer() != Ending.Trailer.COMMANDS;
    }

    @Override
    public int rdbVersion() {
        return header.version();
    }

    @Override
    public void close() throws IOException {
        try {
            value.closeSpools();
            if (ending != null) {
                ending.close();
            }
        } finally {
            if (stream != null) {
                stream.close();
            }
        }
    }
}
