package io.rdbkit.inspector.text.imports;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;

/**
 * Drafts a stream in the oldest generation that has a place for all that it was given, so that no counter is invented.
 * That is known only at its end, so all but the entries is written in the newest first, and then copied.
 */
final class StreamImport {
    private final StreamEntries entries;
    private final StreamGroups groups;
    private final StreamIdempotency idempotency;
    private final Section groupBytes;
    private final Draft newest;

    StreamImport(Workspace workspace, ElementInput element, Draft scratch) {
        entries = new StreamEntries(element);
        groups = new StreamGroups(workspace);
        idempotency = new StreamIdempotency(workspace);
        groupBytes = workspace.newSection();
        newest = scratch;
    }

    void read(JsonInput in, Draft draft) throws IOException {
        Fields fields = new Fields(
                in,
                Field.ENTRIES,
                Field.LAST_ID,
                Field.FIRST_ID,
                Field.MAX_DELETED_ID,
                Field.ENTRIES_ADDED,
                Field.GROUPS,
                Field.IDEMPOTENCY);
        Map<Field, StreamId> ids = new EnumMap<>(Field.class);
        long added = 0;
        entries.clear();
        idempotency.clear();
        for (Field field; (field = fields.next()) != null; ) {
            switch (field) {
                case ENTRIES -> entries.read(in, draft.body);
                case ENTRIES_ADDED -> added = Numbers.unsigned(in);
                case GROUPS -> groups.read(in, groupBytes);
                case IDEMPOTENCY -> idempotency.read(in);
                default -> ids.put(field, Numbers.id(in));
            }
        }
        fields.require(Field.ENTRIES);
        writeNewest(in, ids, fields.has(Field.ENTRIES_ADDED) ? added : entries.count);
        int generation = generationFor(fields);
        draft.setCounted(StoredType.ofStream(generation));
        StreamDecoder rest = newest.openValue().value().stream();
        rest.next(); // Its count of nodes.
        for (StreamField field; (field = rest.next()) != StreamField.END; ) {
            if (field.generation() <= generation) {
                draft.body.out.copy(field, rest);
            }
        }
        newest.clear();
    }

    private void writeNewest(JsonInput in, Map<Field, StreamId> ids, long added) throws IOException {
        StreamId lastId = ids.getOrDefault(Field.LAST_ID, entries.topId);
        if (lastId.compareTo(entries.topId) < 0) {
            throw in.errorIn(Field.LAST_ID, "at least the last entry's ID, " + entries.topId, lastId.toString());
        }
        if (Long.compareUnsigned(added, entries.count) < 0) {
            throw in.errorIn(
                    Field.ENTRIES_ADDED, "at least the number of entries, " + entries.count, Long.toString(added));
        }
        newest.clear();
        newest.setCounted(StoredType.ofStream(StoredType.NEWEST_STREAM_GENERATION));
        RdbOutput out = newest.body.out;
        out.writeLength(entries.count);
        writeId(lastId, out);
        writeId(ids.getOrDefault(Field.FIRST_ID, entries.firstId), out);
        writeId(ids.getOrDefault(Field.MAX_DELETED_ID, StreamEntries.ZERO), out);
        out.writeLength(added);
        groupBytes.moveCountedTo(out);
        idempotency.moveTo(out);
    }

    private int generationFor(Fields given) {
        boolean hasCounters =
                given.has(Field.FIRST_ID) || given.has(Field.MAX_DELETED_ID) || given.has(Field.ENTRIES_ADDED);
        StreamField newestField = given.has(Field.IDEMPOTENCY)
                ? StreamField.PRODUCER_COUNT
                : hasCounters ? StreamField.ENTRIES_ADDED : StreamField.LAST_ID;
        return Math.max(newestField.generation(), given.has(Field.GROUPS) ? groups.generation : 1);
    }

    static void writeId(StreamId id, RdbOutput out) throws IOException {
        out.writeLength(id.millis());
        out.writeLength(id.sequence());
    }
}
