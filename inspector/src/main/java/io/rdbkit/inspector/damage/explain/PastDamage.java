package io.rdbkit.inspector.damage.explain;

import io.rdbkit.inspector.ExplainedField.Role;
import io.rdbkit.inspector.check.log.LogStart;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.Landmarks;
import io.rdbkit.reader.resync.Resynchroniser;
import io.rdbkit.reader.resync.Window;
import java.io.IOException;
import java.util.Map;
import java.util.OptionalLong;

/**
 * Explains records that cannot be reached from the start of the input: after damage, in a fragment, or in a snapshot
 * inside a disk image. It finds them with the search that {@code salvage} uses.
 */
final class PastDamage {
    private static final long NONE = Resynchroniser.NONE;
    private static final int DAMAGE_BYTES = 8;

    /** With no header to go by, the newest format knows the most types. */
    private static final FileHeader ASSUMED = new FileHeader(FileHeader.NEWEST_REDIS_VERSION, Dialect.REDIS, Map.of());

    private final Image image;
    private final FieldSink sink;
    private final RecordDecoder ahead;
    private final Resynchroniser search;

    /** Where the record starts that {@link #ahead} is at or failed in, and its database. */
    private long recordStart;

    private int database;

    /** The last bytes that were passed over. */
    private long gapStart;

    private long gapEnd;

    private PastDamage(Image image, FieldSink sink, RecordDecoder ahead, Resynchroniser search) {
        this.image = image;
        this.sink = sink;
        this.ahead = ahead;
        this.search = search;
        ahead.refuseZeros();
    }

    /** Whether bytes that do not start as a snapshot hold a snapshot's header, records or a log's commands. */
    static boolean isFragment(Image image) throws IOException {
        try (Resynchroniser search = new Resynchroniser(image, ASSUMED)) {
            return LogStart.find(image).isPresent()
                    || search.next(0) != NONE
                    || lastHeader(image, 0, image.size()) != NONE;
        }
    }

    /**
     * Explains the record or the command round an offset. If that is in damage, it explains the damage and throws it.
     *
     * @param soundEnd how far the input is known to be one sound snapshot
     * @return false, with nothing explained, if the offset is after a snapshot's end and in no record
     */
    static boolean explainAt(Image image, long soundEnd, long wanted, FieldSink sink) throws IOException {
        long offset = Math.min(wanted, image.size() - 1);
        OptionalLong firstCommand = LogStart.find(image);
        if (firstCommand.isPresent() && offset >= firstCommand.getAsLong()) {
            FoundCommands.explainAt(image, firstCommand.getAsLong(), offset, sink);
            return true;
        }
        long headerOffset = Math.max(0, lastHeader(image, soundEnd, offset));
        FileHeader header = Landmarks.headerAt(image, headerOffset).orElse(null);
        if (header != null && offset < headerOffset + FileHeader.SIZE) {
            SnapshotWalk.explainHeader(header.version(), headerOffset, sink);
            return true;
        }
        try (RecordDecoder ahead = RecordDecoder.detached(image.name(), header == null ? ASSUMED : header);
                Resynchroniser search = new Resynchroniser(image, ahead.header())) {
            PastDamage walk = new PastDamage(image, sink, ahead, search);
            if (header == null) {
                return walk.explainAt(walk.passGap(0, 0), offset);
            }
            search.learn(headerOffset + FileHeader.SIZE, image.size());
            return walk.explainAt(headerOffset + FileHeader.SIZE, offset);
        }
    }

    /** Explains a fragment from its first record or command up to any damage. */
    static void explainAll(Image image, FieldSink sink) throws IOException {
        OptionalLong firstCommand = LogStart.find(image);
        Image records = image.upTo(firstCommand.orElse(image.size()));
        try (RecordDecoder ahead = RecordDecoder.detached(image.name(), ASSUMED);
                Resynchroniser search = new Resynchroniser(records, ASSUMED)) {
            PastDamage walk = new PastDamage(records, sink, ahead, search);
            walk.recordStart = walk.passGap(0, 0);
            if (walk.recordStart == NONE && firstCommand.isEmpty()) {
                throw walk.explainNoRecord("Name a place in it with --offset.");
            }
            long end = walk.recordStart == NONE ? 0 : walk.explainRecords(Long.MAX_VALUE);
            sink.beginRecord(end);
            sink.addAlways(end, records.size() - end, "passed over", "to see any records here, give their --offset");
        }
        if (firstCommand.isPresent()) {
            FoundCommands.explainAll(image, firstCommand.getAsLong(), sink);
        }
    }

    /** The last header that starts between two offsets, or {@link #NONE}. */
    private static long lastHeader(Image image, long from, long to) throws IOException {
        Window window = new Window(image);
        long last = NONE;
        for (long at = from; at <= to && at + FileHeader.SIZE <= image.size(); at++) {
            int index = window.indexOf(at, FileHeader.SIZE);
            if (Landmarks.isMagic(window.array(), index, index + FileHeader.SIZE)) {
                last = at;
            }
        }
        return last;
    }

    private long passGap(long start, long searchFrom) throws IOException {
        gapStart = start;
        gapEnd = search.next(searchFrom);
        return gapEnd;
    }

    private boolean explainAt(long firstRecord, long offset) throws IOException {
        long start = firstRecord;
        if (start == NONE || start > offset) {
            throw explainNoRecord(
                    start == NONE
                            ? "Nothing can be rescued here."
                            : "The first record starts at offset " + start + ".");
        }
        while (!advanceTo(start, offset)) {
            long next = search.next(recordStart + 1);
            if (next == NONE || next > offset) {
                if (isEnd(recordStart) && offset >= search.landmarks().afterEnd(recordStart)) {
                    return false;
                }
                explainRecords(recordStart + 1);
                return true;
            }
            gapStart = recordStart;
            gapEnd = next;
            start = next;
        }
        explainRecords(ahead.input().offset());
        return true;
    }

    /** Reads on to the record round the offset, and returns false if damage or an end comes first. */
    private boolean advanceTo(long start, long offset) throws IOException {
        recordStart = start;
        pointAt(ahead, start);
        try {
            while (ahead.next()) {
                ahead.value().skip();
                if (ahead.kind() == RecordKind.KEY || ahead.prefix().isEmpty()) {
                    if (offset < ahead.input().offset()) {
                        return true;
                    }
                    recordStart = ahead.input().offset();
                    database = ahead.database();
                }
            }
        } catch (RdbException expected) {
            // It is met again if this record is the one to explain.
        }
        return false;
    }

    private void pointAt(RecordDecoder decoder, long start) {
        decoder.input().pointAt(image.open(start, image.size()), start);
        // Any stop offset leaves what follows a snapshot unread.
        decoder.resume(database, image.size() + 1);
    }

    private boolean isEnd(long offset) throws IOException {
        byte[] first = image.bytes(offset, 1);
        return first.length == 1 && (first[0] & 0xFF) == Opcode.END;
    }

    /** Explains the records from {@link #recordStart} on that start before {@code end}, and returns their end. */
    private long explainRecords(long end) throws IOException {
        if (gapEnd > gapStart) {
            String meaning = "no record from here to offset " + gapEnd + ", so the database below is a guess";
            sink.beginRecord(gapStart);
            sink.addAlways(gapStart, recordStart - gapStart, "passed over", meaning);
        }
        sink.showMarkFrom(image);
        try (RecordDecoder decoder = ahead.fork()) {
            pointAt(decoder, recordStart);
            SnapshotWalk walk = new SnapshotWalk(decoder, sink);
            long at = recordStart;
            for (;
                    at < Math.min(end, image.size()) && !isEnd(at);
                    at = decoder.input().offset()) {
                walk.explainRecords(at + 1);
            }
            if (at < end && isEnd(at)) {
                explainEnd(at);
                return Math.min(image.size(), search.landmarks().afterEnd(at));
            }
            if (at == recordStart) {
                walk.explainRecords(at + 1); // The input is cut just before this record.
            }
            return at;
        }
    }

    private void explainEnd(long offset) throws IOException {
        sink.beginRecord(offset);
        sink.add(Level.RECORD, offset, Bytes.of(image.bytes(offset, 1)), "record's type", "the end", Role.STRUCTURE);
        Bytes checksum =
                Bytes.of(image.bytes(offset + 1, (int) (search.landmarks().afterEnd(offset) - offset - 1)));
        sink.add(Level.RECORD, offset + 1, checksum, Meanings.CHECKSUM, "CRC-64, not checked", Role.STRUCTURE);
    }

    private RdbException explainNoRecord(String advice) throws IOException {
        RdbException fault = new RdbException(RdbException.Kind.DAMAGED, 0, "a header or a record", "other bytes")
                .inSource(image.name())
                .advise(advice);
        sink.showMarkFrom(image);
        sink.addDamage(Level.RECORD, 0, Bytes.of(image.bytes(0, DAMAGE_BYTES)), fault);
        return fault;
    }
}
