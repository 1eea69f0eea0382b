package io.rdbkit.inspector.check.log;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.Landmarks;
import io.rdbkit.reader.source.LogParts;
import java.io.IOException;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/** Tells whether an image is a log, and where its commands start, even if the snapshot before them is damaged. */
public final class LogStart {
    /** How much of the end of a file is searched for commands, where nothing else says that it is a log. */
    private static final int TAIL_BYTES = 64 << 10;

    private static final Pattern FIRST_FRAME = Pattern.compile("\\*2\\s+\\$6\\s+SELECT|#TS:");

    private LogStart() {}

    /** The offset after the log's snapshot, which is 0 if it has none; or nothing if the image is no log. */
    public static OptionalLong find(Image image) throws IOException {
        LogParts parts = image.parts();
        long firstEnd = DamagedLog.endOf(image, 0);
        if (image.startsWithCommands()) {
            return OptionalLong.of(0);
        }
        if (parts.name(0).endsWith(".rdb")) {
            return OptionalLong.of(firstEnd);
        }
        FileHeader header = Landmarks.headerAt(image, 0).orElse(null);
        LogBytes bytes = new LogBytes(image, 0, firstEnd);
        RunSearch search = new RunSearch(bytes);
        boolean saysLog = parts.isFolder() || (header != null && LogParts.isLog(header.aux()));
        if (!saysLog
                && ((header != null && header.dialect() == Dialect.DRAGONFLY)
                        || search.next(Math.max(0, firstEnd - TAIL_BYTES)) == firstEnd)) {
            return OptionalLong.empty();
        }
        long start;
        try {
            start = header == null ? search.next(0) : endOfSnapshot(image, header, firstEnd);
            // Another snapshot, or the rest of a disk, may be what follows.
            saysLog |= header == null || bytes.at(start) == '*' || bytes.at(start) == '#';
        } catch (DamagedRecord e) {
            start = search.next(e.offset);
            // A cut snapshot may end in a value that reads as commands. A server's own begin with one of these.
            saysLog |= FIRST_FRAME
                    .matcher(new String(image.bytes(start, 32), ISO_8859_1))
                    .lookingAt();
        }
        return saysLog && (start < firstEnd || parts.isFolder()) ? OptionalLong.of(start) : OptionalLong.empty();
    }

    private static long endOfSnapshot(Image image, FileHeader header, long fileEnd) throws IOException, DamagedRecord {
        long recordOffset = FileHeader.SIZE;
        try (RecordDecoder file = RecordDecoder.detached(image.name(), header)) {
            file.input().pointAt(image.open(0, fileEnd), 0);
            FileHeader.read(file.input());
            // Any stop offset leaves what follows the snapshot unread.
            file.resume(0, fileEnd + 1);
            while (file.next()) {
                recordOffset = file.offset();
            }
            return file.ending().snapshotByteCount();
        } catch (RdbException e) {
            throw new DamagedRecord(recordOffset, e);
        }
    }

    /** The snapshot is not sound from the record at this offset on. A false length may have led far past its end. */
    private static final class DamagedRecord extends Exception {
        private static final long serialVersionUID = 1L;

        final long offset;

        DamagedRecord(long offset, RdbException cause) {
            super(cause);
            this.offset = offset;
        }
    }
}
