package io.rdbkit.inspector.check.log;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.BulkInputStream;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.source.LogParts;
import java.io.IOException;
import java.io.InputStream;

/** Walks the commands of a log that may be damaged anywhere. Offsets are the image's, in which the files are joined. */
public final class DamagedLog {
    /** One file of the log. Its name is empty where there is no folder. */
    public record LogFile(String name, String sourceName, long start, long end, boolean isLast) {}

    /** Hears of every byte after the snapshot, in order. */
    public interface Visitor {
        void beginFile(LogFile file) throws IOException;

        /** A line that ends in CR LF. */
        void annotation(Spool line, long start, long end, boolean isMended) throws IOException;

        /** A command that passes the {@link CommandCheck}. Of its place, only its database is right. */
        void command(Command command, long start, long end, boolean isMended) throws IOException;

        /** Bytes that hold no such command. The offset of the cause is in its file. */
        void gap(long start, long end, RdbException cause) throws IOException;

        /** The file ends inside a command that starts here, or, if that is its end, between two. */
        void endFile(long cutStart) throws IOException;

        /** Whether the rest is of no interest. */
        default boolean isDone() {
            return false;
        }
    }

    /** How far past a gap the strict reader may look in order to say what is wrong in it. */
    private static final int LOOKAHEAD = 16;

    private final Image image;
    private final LogFile file;
    private final Visitor visitor;
    private final LogBytes bytes;
    private final Frames frames;
    private final RunSearch search;
    private InputStream unread = InputStream.nullInputStream();

    private DamagedLog(Image image, LogFile file, Visitor visitor) {
        this.image = image;
        this.file = file;
        this.visitor = visitor;
        bytes = new LogBytes(image, file.start, file.end);
        frames = new Frames(bytes);
        search = new RunSearch(bytes);
    }

    /** Walks from the offset where the snapshot ends. */
    public static void walk(Image image, long from, Visitor visitor) throws IOException {
        LogParts parts = image.parts();
        long start = 0;
        for (int part = 0; part < parts.count(); part++) {
            long end = endOf(image, part);
            LogFile file = new LogFile(parts.name(part), parts.sourceName(part), start, end, part == parts.count() - 1);
            new DamagedLog(image, file, visitor).walkFile(Math.max(start, from));
            start = end;
        }
    }

    static long endOf(Image image, int part) {
        long end = image.parts().end(part);
        return end == LogParts.UNKNOWN_END ? image.size() : end;
    }

    private void walkFile(long from) throws IOException {
        visitor.beginFile(file);
        long at = from;
        // The reader is fed one sound frame at a time, and never asks for more than the command that it is reading.
        try (Spool frame = new Spool();
                CommandReader reader = new CommandReader(new Feed(), 0, new LogParts(file.sourceName))) {
            while (at < file.end && !visitor.isDone()) {
                long end = frames.endOf(at);
                if (end >= 0 && !swallowsRun(at, end)) {
                    visitFrame(at, end, frame, reader);
                } else {
                    boolean isCut = end == Frames.CUT;
                    end = endOfGap(at);
                    if (isCut && end == file.end && !search.isOutOfTime()) {
                        break;
                    }
                    visitor.gap(at, end, faultIn(image, file, at, end));
                }
                at = end;
            }
        }
        visitor.endFile(at);
    }

    /** Blank lines, as an editor leaves them, can hide no start of a value, so what follows them needs no proof. */
    private long endOfGap(long start) throws IOException {
        long claimEnd = frames.claimEnd();
        long at = start;
        while (bytes.at(at) == '\r' || bytes.at(at) == '\n') {
            at++;
        }
        return at > start && frames.endOf(at) >= 0 ? at : search.next(start + 1, claimEnd);
    }

    /** A damaged length may end on a later command's line end. The log's own commands then start inside the frame. */
    private boolean swallowsRun(long start, long end) throws IOException {
        int next = bytes.at(end);
        return next != '*' && next != '#' && next != LogBytes.END && search.next(start + 1, end) < end;
    }

    private void visitFrame(long start, long end, Spool frame, CommandReader reader) throws IOException {
        frame.close();
        frames.write(start, end, frame);
        if (bytes.at(start) == '#') {
            visitor.annotation(frame, start, end, frames.isMended());
            return;
        }
        unread = frame.open();
        if (!reader.next()) {
            throw new IllegalStateException("a frame is no command");
        }
        RdbException fault = CommandCheck.faultIn(reader.command());
        if (fault == null) {
            visitor.command(reader.command(), start, end, frames.isMended());
        } else {
            visitor.gap(start, end, at(file, start, fault.kind(), fault.expected(), fault.found()));
        }
    }

    /** What the strict reader makes of bytes that are no frame as they stand. */
    public static RdbException faultIn(Image image, LogFile file, long start, long end) throws IOException {
        InputStream rest = image.open(start, Math.min(file.end, end + LOOKAHEAD));
        try (CommandReader reader = new CommandReader(rest, start - file.start, new LogParts(file.sourceName))) {
            reader.skipArguments();
            boolean unused = reader.next();
        } catch (RdbException e) {
            return e;
        }
        return at(file, start, RdbException.Kind.DAMAGED, "a whole command", "a damaged one");
    }

    static RdbException at(LogFile file, long offset, RdbException.Kind kind, String expected, String found) {
        return new RdbException(kind, offset - file.start, expected, found)
                .inSource(file.sourceName)
                .advise(CommandReader.ADVICE);
    }

    private final class Feed extends BulkInputStream {
        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            return unread.read(target, offset, length);
        }
    }
}
