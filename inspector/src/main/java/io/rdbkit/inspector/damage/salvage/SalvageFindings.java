package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.converter.report.Labels;
import io.rdbkit.inspector.FoundSnapshot;
import io.rdbkit.inspector.Listener;
import io.rdbkit.inspector.SalvageFinding;
import io.rdbkit.inspector.SalvageFinding.Kind;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.buffer.Spool;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** Every finding of a salvage, kind by kind, in memory while they are few and then in temporary files. */
final class SalvageFindings implements Closeable {
    private static final int NO_DATABASE = -1;
    private static final int NO_NAME = -2;
    private static final int MAX_LATER_HEADERS = 16;
    private static final int MAX_REASON_LENGTH = 1000;

    private record Finding(
            @Override Kind kind,
            @Override long offset,
            @Override long endOffset,
            @Override OptionalInt database,
            @Override Optional<Bytes> name,
            @Override String reason)
            implements SalvageFinding {}

    private static final class Page {
        final Spool spool = new Spool();
        final DataOutputStream out = new DataOutputStream(spool);
        long count;
    }

    private final Map<Kind, Page> pages = new EnumMap<>(Kind.class);
    private final List<Long> laterHeaderOffsets = new ArrayList<>();
    private long lostByteCount;
    private long lostCommandByteCount;

    // The last lost range, which may still grow.
    private long rangeStart;
    private long rangeEnd;
    private String rangeReason = "";

    /** Adds a range that comes after all earlier ones, and joins it to the last if they touch. */
    void addRange(long start, long end, String reason) throws IOException {
        if (start >= end) {
            return;
        }
        if (start != rangeEnd || rangeStart == rangeEnd) {
            endRanges();
            rangeStart = start;
            rangeReason = reason;
        }
        rangeEnd = end;
        lostByteCount += end - start;
    }

    void endRanges() throws IOException {
        if (rangeStart < rangeEnd) {
            addNameless(Kind.LOST_RANGE, rangeStart, rangeEnd, rangeReason);
            rangeStart = rangeEnd;
        }
    }

    /** Adds a range of a log's commands, which comes after all of its snapshot's. */
    void addLostCommands(long start, long end, String reason) throws IOException {
        addNameless(Kind.LOST_RANGE, start, end, reason);
        lostCommandByteCount += end - start;
    }

    long lostCommandByteCount() {
        return lostCommandByteCount;
    }

    void addNameless(Kind kind, long start, long end, String reason) throws IOException {
        add(kind, start, end, NO_NAME, Bytes.of(""), reason);
    }

    /** Notes another snapshot in the same input, which {@code isLater} if it follows the one that was salvaged. */
    void addSnapshot(FoundSnapshot other, boolean isLater) throws IOException {
        String keys = other.keyCount() + (other.keyCount() == 1 ? " key" : " keys");
        addNameless(Kind.OTHER_SNAPSHOT, other.offset(), other.endOffset(), Labels.of(other.state()) + ", " + keys);
        if (isLater && other.rdbVersion().isPresent() && laterHeaderOffsets.size() < MAX_LATER_HEADERS) {
            laterHeaderOffsets.add(other.offset());
        }
    }

    List<Long> laterHeaderOffsets() {
        return List.copyOf(laterHeaderOffsets);
    }

    void addFunction(Kind kind, long start, long end, Bytes name, String reason) throws IOException {
        add(kind, start, end, NO_DATABASE, name, reason);
    }

    void add(Kind kind, long start, long end, int database, Bytes name, String reason) throws IOException {
        Page page = pages.computeIfAbsent(kind, unused -> new Page());
        page.count++;
        page.out.writeLong(start);
        page.out.writeLong(end);
        page.out.writeInt(database);
        page.out.writeInt(name.length());
        page.out.write(name.toByteArray());
        page.out.writeUTF(reason.substring(0, Math.min(reason.length(), MAX_REASON_LENGTH)));
    }

    long lostByteCount() {
        return lostByteCount;
    }

    long count(Kind kind) {
        Page page = pages.get(kind);
        return page == null ? 0 : page.count;
    }

    void forEach(Kind kind, long limit, Listener<SalvageFinding> listener) throws IOException {
        Page page = pages.get(kind);
        if (page == null) {
            return;
        }
        DataInputStream in = new DataInputStream(new BufferedInputStream(page.spool.open()));
        for (long left = Math.min(limit, page.count); left > 0; left--) {
            long start = in.readLong();
            long end = in.readLong();
            int database = in.readInt();
            Bytes name = Bytes.of(in.readNBytes(in.readInt()));
            listener.accept(new Finding(
                    kind,
                    start,
                    end,
                    database < 0 ? OptionalInt.empty() : OptionalInt.of(database),
                    database == NO_NAME ? Optional.empty() : Optional.of(name),
                    in.readUTF()));
        }
    }

    @Override
    public void close() throws IOException {
        for (Page page : pages.values()) {
            page.spool.close();
        }
    }
}
