package io.rdbkit.inspector.text.resp;

import io.rdbkit.converter.encode.ValueEncoder;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.inspector.text.export.Findings;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import io.rdbkit.reader.decode.ValueReader;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Builds a stream of any length exactly. No command sets a consumer's times or makes a deleted entry pending, so a
 * stream with groups is first restored without its entries. Those are then added one by one, and its counters set.
 * Where a server denies {@code RESTORE}, {@link GroupCommands} builds what it can of that first part.
 */
final class StreamCommands implements Closeable {
    private static final StreamId ZERO = new StreamId(0, 0);

    private final RespOutput out;
    private final RestoreCommand restore;
    private final Findings findings;
    private final boolean setsCounters;
    private final StreamSkeleton skeleton;
    private final @Nullable GroupCommands groups;
    private StreamId topId = ZERO;
    private long entryCount;

    StreamCommands(RespOutput out, RestoreCommand restore, Abilities abilities, Findings findings, boolean mayRestore) {
        this.out = out;
        this.restore = restore;
        this.findings = findings;
        setsCounters = abilities.loads(StoredType.STREAM_2);
        skeleton = new StreamSkeleton(new ValueEncoder(null), setsCounters);
        groups = mayRestore ? null : new GroupCommands(out, findings.losses());
    }

    void write(RecordDecoder in) throws IOException {
        RdbString key = in.key();
        ValueReader value = in.value();
        value.hold();
        skeleton.read(value.stream());
        if (skeleton.isNeeded() && groups != null) {
            value.rewind();
            groups.create(key, value.stream());
        } else if (skeleton.isNeeded()) {
            restore.write(skeleton.open(key));
        } else {
            out.command("DEL", 1).bytes(key);
            boolean dropsCounters = !setsCounters && in.storedType() != StoredType.STREAM;
            findings.tally().note(Note.STREAM_COUNTERS, dropsCounters ? 1 : 0);
        }
        value.rewind();
        addEntries(key, value.stream());
        setIds(key);
        if (setsCounters && skeleton.isNeeded() && groups != null) {
            value.rewind();
            groups.setEntriesRead(key, value.stream(), skeleton);
        }
    }

    private void addEntries(RdbString key, StreamDecoder stream) throws IOException {
        topId = ZERO;
        entryCount = 0;
        for (long left = stream.expect(StreamField.NODE_COUNT).number(); left > 0; left--) {
            stream.expect(StreamField.NODE_ID).expect(StreamField.NODE);
            for (StreamNode node = stream.entries(); node.nextEntry(); ) {
                if (!node.isDeleted()) {
                    addEntry(key, node, stream);
                }
            }
        }
    }

    /** A server loads the entries that are refused here from a snapshot, but no command can add them. */
    private void addEntry(RdbString key, StreamNode entry, StreamDecoder stream) throws IOException {
        StreamId id = new StreamId(entry.millis(), entry.sequence());
        if (id.compareTo(topId) <= 0) {
            throw stream.damage("a stream ID greater than " + topId, id.toString());
        }
        if (entry.fieldCount() == 0) {
            throw stream.damage("a field in the stream's entry " + id, "none");
        }
        topId = id;
        entryCount++;
        out.command("XADD", 2 + 2 * entry.fieldCount()).bytes(key).id(id.millis(), id.sequence());
        while (entry.nextField()) {
            out.bytes(entry.field()).bytes(entry.value());
        }
    }

    /**
     * Servers have saved states that {@code XSETID} refuses to restate, such as a last ID below the highest deleted one.
     * Each number gets the nearest value that it takes. The last ID, from which new IDs follow, gives way only to an entry.
     */
    private void setIds(RdbString key) throws IOException {
        StreamId lastId = skeleton.lastId.compareTo(topId) < 0 ? topId : skeleton.lastId;
        boolean isCorrected = !lastId.equals(skeleton.lastId);
        out.command("XSETID", setsCounters ? 6 : 2).bytes(key).id(lastId.millis(), lastId.sequence());
        if (setsCounters) {
            StreamId maxDeletedId = skeleton.maxDeletedId.compareTo(lastId) > 0 ? lastId : skeleton.maxDeletedId;
            long added = skeleton.entriesAdded < 0 ? Long.MAX_VALUE : Math.max(skeleton.entriesAdded, entryCount);
            out.word("ENTRIESADDED").integer(added);
            out.word("MAXDELETEDID").id(maxDeletedId.millis(), maxDeletedId.sequence());
            isCorrected |= added != skeleton.entriesAdded || !maxDeletedId.equals(skeleton.maxDeletedId);
        }
        findings.tally().note(Note.WRONG_STREAM_COUNTERS, isCorrected ? 1 : 0);
    }

    @Override
    public void close() throws IOException {
        try (groups) {
            skeleton.close();
        }
    }
}
