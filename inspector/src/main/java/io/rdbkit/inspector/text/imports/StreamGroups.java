package io.rdbkit.inspector.text.imports;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.decode.StreamField;
import java.io.IOException;

/** Reads a stream's consumer groups into the stored form of the newest generation. */
final class StreamGroups {
    /** The oldest generation that has a place for all that the groups were given. */
    int generation;

    private final ByteString groupName;
    private final ByteString consumerName;
    private final RepeatFinder groupNames;
    private final RepeatFinder consumerNames;
    private final PendingOwners owners;
    private final Section pending;
    private final Section consumers;
    private final Section owned;
    private final Section released;

    StreamGroups(Workspace workspace) {
        groupName = workspace.newString();
        consumerName = workspace.newString();
        groupNames = workspace.newRepeatFinder(RepeatFinder.SMALL);
        consumerNames = workspace.newRepeatFinder(RepeatFinder.SMALL);
        owners = workspace.own(new PendingOwners(workspace.hash));
        pending = workspace.newSection();
        consumers = workspace.newSection();
        owned = workspace.newSection();
        released = workspace.newSection();
    }

    void read(JsonInput in, Section groups) throws IOException {
        generation = 1;
        in.expectArray("an array of groups");
        while (in.nextItem()) {
            readGroup(in, groups.add());
        }
        groupNames.check(in, "group");
    }

    private void readGroup(JsonInput in, RdbOutput out) throws IOException {
        Fields fields = new Fields(
                in, Field.NAME, Field.LAST_ID, Field.ENTRIES_READ, Field.PENDING, Field.CONSUMERS, Field.RELEASED);
        StreamId lastId = StreamEntries.ZERO;
        long entriesRead = -1;
        for (Field field; (field = fields.next()) != null; ) {
            switch (field) {
                case NAME -> groupName.read(in);
                case LAST_ID -> lastId = Numbers.id(in);
                case ENTRIES_READ -> entriesRead = Numbers.signed(in);
                case PENDING -> readPending(in);
                case CONSUMERS -> readConsumers(in);
                default -> readIds(in, released);
            }
        }
        fields.require(Field.NAME, Field.LAST_ID);
        owners.check(in);
        noteGeneration(fields.has(Field.ENTRIES_READ), StreamField.GROUP_ENTRIES_READ);
        noteGeneration(fields.has(Field.RELEASED), StreamField.RELEASED_COUNT);
        groupNames.add(groupName);
        groupName.writeTo(out);
        StreamImport.writeId(lastId, out);
        out.writeLength(entriesRead);
        pending.moveCountedTo(out);
        consumers.moveCountedTo(out);
        released.moveCountedTo(out);
    }

    private void readPending(JsonInput in) throws IOException {
        in.expectArray("an array of pending entries");
        while (in.nextItem()) {
            Fields fields = new Fields(in, Field.ID, Field.DELIVERED_AT_MS, Field.DELIVERIES);
            StreamId id = StreamEntries.ZERO;
            long deliveredAt = 0;
            long deliveries = 1;
            for (Field field; (field = fields.next()) != null; ) {
                switch (field) {
                    case ID -> id = Numbers.id(in);
                    case DELIVERED_AT_MS -> deliveredAt = Numbers.signed(in);
                    default -> deliveries = Numbers.unsigned(in);
                }
            }
            fields.require(Field.ID);
            owners.addPending(id);
            writeRawId(id, pending.add());
            pending.out.writeLongLe(deliveredAt);
            pending.out.writeLength(deliveries);
        }
    }

    private void readConsumers(JsonInput in) throws IOException {
        in.expectArray("an array of consumers");
        while (in.nextItem()) {
            Fields fields = new Fields(in, Field.NAME, Field.SEEN_AT_MS, Field.ACTIVE_AT_MS, Field.PENDING);
            long seenAt = 0;
            long activeAt = 0;
            for (Field field; (field = fields.next()) != null; ) {
                switch (field) {
                    case NAME -> consumerName.read(in);
                    case SEEN_AT_MS -> seenAt = Numbers.signed(in);
                    case ACTIVE_AT_MS -> activeAt = Numbers.signed(in);
                    default -> readIds(in, owned);
                }
            }
            fields.require(Field.NAME);
            noteGeneration(fields.has(Field.ACTIVE_AT_MS), StreamField.CONSUMER_ACTIVE_AT);
            consumerNames.add(consumerName);
            consumerName.writeTo(consumers.add());
            consumers.out.writeLongLe(seenAt);
            consumers.out.writeLongLe(fields.has(Field.ACTIVE_AT_MS) ? activeAt : seenAt);
            owned.moveCountedTo(consumers.out);
        }
        consumerNames.check(in, "consumer");
    }

    private void readIds(JsonInput in, Section ids) throws IOException {
        in.expectArray("an array of IDs");
        while (in.nextItem()) {
            StreamId id = Numbers.id(in);
            owners.addOwnedOrReleased(id);
            writeRawId(id, ids.add());
        }
    }

    private void noteGeneration(boolean isGiven, StreamField field) {
        generation = Math.max(generation, isGiven ? field.generation() : 1);
    }

    private static void writeRawId(StreamId id, RdbOutput out) throws IOException {
        out.writeLongBe(id.millis());
        out.writeLongBe(id.sequence());
    }
}
