package io.rdbkit.inspector.text.resp;

import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.inspector.text.export.Findings;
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
    private final RespOutput out;
    private final RestoreCommand restore;
    private final Findings findings;
    private final boolean setsCounters;
    private final StreamSkeleton skeleton;
    private final @Nullable GroupCommands groups;

    StreamCommands(RespOutput out, RestoreCommand restore, Abilities abilities, Findings findings, boolean mayRestore) {
        this.out = out;
        this.restore = restore;
        this.findings = findings;
        setsCounters = abilities.loads(StoredType.STREAM_2);
        skeleton = new StreamSkeleton(setsCounters);
        groups = mayRestore ? null : new GroupCommands(out, findings.losses());
    }

    void write(RecordDecoder in) throws IOException {
        RdbString key = in.key();
        ValueReader value = in.value();
        value.hold();
        skeleton.read(key, value.stream());
        if (skeleton.isNeeded() && groups != null) {
            value.rewind();
            groups.create(key, value.stream());
        } else if (skeleton.isNeeded()) {
            restore.write(skeleton.open());
        } else {
            out.command("DEL", 1).bytes(key);
            boolean dropsCounters = !setsCounters && in.storedType() != StoredType.STREAM;
            findings.tally().note(Note.STREAM_COUNTERS, dropsCounters ? 1 : 0);
        }
        value.rewind();
        addEntries(key, value.stream());
        out.command("XSETID", setsCounters ? 6 : 2).bytes(key).id(skeleton.lastId.millis(), skeleton.lastId.sequence());
        if (setsCounters) {
            out.word("ENTRIESADDED").unsigned(skeleton.entriesAdded);
            out.word("MAXDELETEDID").id(skeleton.maxDeletedId.millis(), skeleton.maxDeletedId.sequence());
        }
        if (setsCounters && skeleton.isNeeded() && groups != null) {
            value.rewind();
            groups.setEntriesRead(key, value.stream(), skeleton);
        }
    }

    private void addEntries(RdbString key, StreamDecoder stream) throws IOException {
        for (StreamField field; (field = stream.next()) != StreamField.LENGTH; ) {
            if (field != StreamField.NODE) {
                continue;
            }
            for (StreamNode node = stream.entries(); node.nextEntry(); ) {
                if (!node.isDeleted()) {
                    out.command("XADD", 2 + 2 * node.fieldCount()).bytes(key).id(node.millis(), node.sequence());
                    while (node.nextField()) {
                        out.bytes(node.field()).bytes(node.value());
                    }
                }
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (groups) {
            skeleton.close();
        }
    }
}
