package io.rdbkit.reader.decode;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.BulkInputStream;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.source.LogParts;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Verifies the checksum, and works out what the bytes after it are. */
final class FileEnding implements Ending {
    private static final int FIRST_VERSION_WITH_CHECKSUM = 5;
    private static final int END_MARK_SIZE = 40;
    private static final int DRAGONFLY_BLOCK_SIZE = 4096;

    private final RdbInput in;
    private final FileHeader header;
    private final LogParts parts;
    private final Checksum checksum;
    private final long snapshotByteCount;
    private OutputStream commandCopy = OutputStream.nullOutputStream();
    private @Nullable CommandReader commands;
    private boolean isCommands;
    private boolean isDamaged;
    private @Nullable Trailer trailer;
    private long trailerByteCount;

    private FileEnding(RdbInput in, FileHeader header, LogParts parts, Checksum checksum) {
        this.in = in;
        this.header = header;
        this.parts = parts;
        this.checksum = checksum;
        snapshotByteCount = in.offset();
    }

    /** Reads what follows the end opcode, or nothing where the header's version is older than checksums. */
    static FileEnding readChecksum(RdbInput in, FileHeader header, LogParts parts) throws IOException {
        if (header.version() < FIRST_VERSION_WITH_CHECKSUM) {
            return new FileEnding(in, header, parts, Checksum.ABSENT);
        }
        long computed = in.checksum();
        long stored = in.readLongLe("checksum");
        if (stored != 0 && stored != computed) {
            throw in.error(
                    RdbException.Kind.WRONG_CHECKSUM,
                    in.offset() - 8,
                    String.format("checksum %016x", computed),
                    String.format("%016x", stored));
        }
        return new FileEnding(in, header, parts, stored == 0 ? Checksum.DISABLED : Checksum.VALID);
    }

    /** The reader of the commands that follow. It has none if something else does. */
    CommandReader commands() throws IOException {
        if (commands == null) {
            isCommands = in.has(1) && !isStalePadding() && (startsLikeCommands() || isLog());
            commands = isCommands
                    ? new CommandReader(new Rest(), snapshotByteCount, parts)
                    : new CommandReader(InputStream.nullInputStream(), snapshotByteCount, new LogParts(""));
        }
        return commands;
    }

    private boolean startsLikeCommands() {
        return in.array[in.position] == '*' || in.array[in.position] == '#';
    }

    /** A server takes whatever follows a log's snapshot for commands, so zeros there are lost writes and not padding. */
    private boolean isLog() {
        return parts.isFolder() || snapshotByteCount == 0 || LogParts.isLog(header.aux());
    }

    /** Dragonfly fills its last block with whatever its buffer held before, which may look like anything. */
    private boolean isStalePadding() throws IOException {
        int padding = (int) (-snapshotByteCount & (DRAGONFLY_BLOCK_SIZE - 1));
        return header.dialect() == Dialect.DRAGONFLY && in.has(padding) && !in.has(padding + 1);
    }

    /**
     * Always reads to the end, which also makes a compressed file check its own checksum. Damage among commands only
     * sets {@link #hasBrokenCommand()}, unless not even the first of them can be made out.
     */
    void readTrailer(OutputStream copyOfCommands) throws IOException {
        if (trailer != null) {
            return;
        }
        boolean toleratesDamage = commands != null || (in.has(1) && startsLikeCommands());
        if (in.has(1) || commands != null) {
            commandCopy = copyOfCommands;
            CommandReader reader = commands();
            if (isCommands) {
                countCommands(reader, toleratesDamage);
            }
        }
        trailer = isCommands ? Trailer.COMMANDS : readOtherBytes();
        trailerByteCount = in.offset() - snapshotByteCount;
    }

    private void countCommands(CommandReader reader, boolean toleratesDamage) throws IOException {
        reader.skipArguments();
        try (reader) {
            while (reader.next()) {
                // The reader counts them.
            }
        } catch (RdbException e) {
            if (!toleratesDamage) {
                throw e;
            }
            isDamaged = true;
        }
        // A fault in a wrapper, which the reader may have met, is thrown again here.
        new Rest().transferTo(OutputStream.nullOutputStream());
    }

    private Trailer readOtherBytes() throws IOException {
        if (!in.has(1)) {
            return Trailer.NONE;
        }
        boolean isStale = isStalePadding();
        byte first = in.array[in.position];
        boolean isFiller = true;
        boolean isHex = true;
        while (in.has(1)) {
            if (in.tracer != null) {
                in.tracer.trailer(in.array, in.position, in.limit - in.position);
            }
            for (int at = in.position; at < in.limit && (isFiller || isHex); at++) {
                byte b = in.array[at];
                isFiller &= b == first || b == 0 || b == ' ' || b == '\r' || b == '\n';
                isHex &= Character.digit(b, 16) >= 0;
            }
            in.position = in.limit;
        }
        if (isHex && in.offset() - snapshotByteCount == END_MARK_SIZE) {
            return Trailer.END_MARK;
        }
        return isFiller || isStale ? Trailer.PADDING : Trailer.UNKNOWN;
    }

    /** The bytes that the input has left. */
    private final class Rest extends BulkInputStream {
        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            int count = in.take(target, offset, offset + length) - offset;
            if (count == 0 && length > 0 && !in.has(1)) {
                return -1;
            }
            commandCopy.write(target, offset, count);
            return count;
        }
    }

    /** Deletes the temporary file of a large argument. */
    void close() throws IOException {
        if (commands != null) {
            commands.close();
        }
    }

    @Override
    public Checksum checksum() {
        return checksum;
    }

    @Override
    public long snapshotByteCount() {
        return snapshotByteCount;
    }

    @Override
    public Trailer trailer() {
        return requireNonNull(trailer);
    }

    @Override
    public long trailerByteCount() {
        return trailerByteCount;
    }

    @Override
    public long commandCount() {
        return (commands == null ? 0 : commands.writeCount()) + (hasBrokenCommand() ? 1 : 0);
    }

    @Override
    public boolean hasBrokenCommand() {
        return isDamaged || (commands != null && commands.endsInsideCommand());
    }
}
