package io.rdbkit.reader.decode;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Verifies the checksum, and works out what the bytes after it are. */
final class FileEnding implements Ending {
    private static final int FIRST_VERSION_WITH_CHECKSUM = 5;
    private static final int END_MARK_SIZE = 40;

    private final Checksum checksum;
    private final long snapshotByteCount;
    private @Nullable Trailer trailer;
    private long trailerByteCount;
    private final CommandCounter commands = new CommandCounter();

    private FileEnding(Checksum checksum, long snapshotByteCount) {
        this.checksum = checksum;
        this.snapshotByteCount = snapshotByteCount;
    }

    static FileEnding readChecksum(RdbInput in, int version) throws IOException {
        if (version < FIRST_VERSION_WITH_CHECKSUM) {
            return new FileEnding(Checksum.ABSENT, in.offset());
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
        return new FileEnding(stored == 0 ? Checksum.DISABLED : Checksum.VALID, in.offset());
    }

    /** Always reads to the end, which also makes a compressed file check its own checksum. */
    void readTrailer(RdbInput in, OutputStream commandCopy) throws IOException {
        if (trailer != null) {
            return;
        }
        int first = in.has(1) ? in.array[in.position] : -1;
        boolean isCommands = first == '*' || first == '#';
        boolean isFiller = true;
        boolean isHex = true;
        while (in.has(1)) {
            if (in.tracer != null) {
                in.tracer.trailer(in.array, in.position, in.limit - in.position);
            }
            if (isCommands) {
                commands.accept(in.array, in.position, in.limit);
                commandCopy.write(in.array, in.position, in.limit - in.position);
            }
            for (int at = in.position; at < in.limit && (isFiller || isHex); at++) {
                byte b = in.array[at];
                isFiller &= b == first || b == 0 || b == ' ' || b == '\r' || b == '\n';
                isHex &= Character.digit(b, 16) >= 0;
            }
            in.position = in.limit;
        }
        trailerByteCount = in.offset() - snapshotByteCount;
        if (trailerByteCount == 0) {
            trailer = Trailer.NONE;
        } else if (isCommands) {
            trailer = Trailer.COMMANDS;
        } else if (isHex && trailerByteCount == END_MARK_SIZE) {
            trailer = Trailer.END_MARK;
        } else {
            trailer = isFiller ? Trailer.PADDING : Trailer.UNKNOWN;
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
        return commands.count() + (hasBrokenCommand() ? 1 : 0);
    }

    @Override
    public boolean hasBrokenCommand() {
        return !commands.isBetweenCommands();
    }
}
