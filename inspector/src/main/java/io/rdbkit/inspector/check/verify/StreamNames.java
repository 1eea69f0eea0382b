package io.rdbkit.inspector.check.verify;

import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.reader.decode.RdbInput;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import java.io.IOException;
import java.util.List;

/** Finds what a stream has twice but may have only once, and pairs each pending entry with its one owner. */
final class StreamNames implements HashGroups.Visitor {
    // An entry's number is its file offset, with one of these roles in the low bits.
    private static final int NODE = 0;
    private static final int GROUP = 1;
    private static final int CONSUMER = 2;
    private static final int PRODUCER = 3;
    private static final int PENDING = 4;
    private static final int CLAIM = 5;
    private static final int CLAIMED = 6;
    private static final int ROLE_BITS = 3;
    private static final List<String> NAMES = List.of(
            "node's ID",
            "group's name",
            "consumer's name",
            "producer's name",
            "pending ID",
            "claim to a pending entry");

    private final KeyedHash hash;
    private final HashGroups entries;
    private long groupNumber;

    private long errorOffset;
    private String expected = "";
    private String found = "";

    StreamNames(KeyedHash hash, HashGroups entries) {
        this.hash = hash;
        this.entries = entries;
    }

    void begin() throws IOException {
        entries.close();
        groupNumber = 0;
    }

    void accept(StreamField field, StreamDecoder stream) throws IOException {
        switch (field) {
            case NODE_ID -> add(hash.begin().add(NODE).add(stream.string()), NODE, stream);
            case GROUP_NAME -> {
                groupNumber++;
                add(hash.begin().add(GROUP).add(stream.string()), GROUP, stream);
            }
            case CONSUMER_NAME ->
                add(hash.begin().add(CONSUMER).add(groupNumber).add(stream.string()), CONSUMER, stream);
            case PRODUCER_NAME -> add(hash.begin().add(PRODUCER).add(stream.string()), PRODUCER, stream);
            case PENDING_ID, OWNED_ID, RELEASED_ID ->
                add(
                        hash.begin()
                                .add(PENDING)
                                .add(groupNumber)
                                .add(stream.millis())
                                .add(stream.sequence()),
                        field == StreamField.PENDING_ID ? PENDING : CLAIM,
                        stream);
            default -> {}
        }
    }

    private void add(KeyedHash name, int role, StreamDecoder stream) throws IOException {
        name.end();
        entries.add(name, (stream.fieldOffset() << ROLE_BITS) | role);
    }

    /** Throws the error that is first in the file, if there is any. */
    void check(RdbInput in) throws IOException {
        errorOffset = Long.MAX_VALUE;
        entries.drain(this);
        if (errorOffset != Long.MAX_VALUE) {
            throw in.damage(errorOffset, expected, found);
        }
    }

    @Override
    public void repeat(long[] first, int firstAt, long[] later, int laterAt) {
        long original = first[firstAt + 2];
        long repeat = later[laterAt + 2];
        if (role(original) == PENDING && role(repeat) == CLAIM) {
            first[firstAt + 2] = repeat - CLAIM + CLAIMED;
        } else {
            note(
                    repeat,
                    "each " + NAMES.get(role(repeat)) + " once",
                    "a repeat of the one at offset " + (original >>> ROLE_BITS));
        }
    }

    @Override
    public void group(long[] first, int firstAt) {
        long entry = first[firstAt + 2];
        if (role(entry) == PENDING) {
            note(entry, "a pending entry that a consumer owns", "one with no owner");
        } else if (role(entry) == CLAIM) {
            note(entry, "an ID that is pending in the group", "another");
        }
    }

    private void note(long entry, String expectedThere, String foundThere) {
        if (entry >>> ROLE_BITS < errorOffset) {
            errorOffset = entry >>> ROLE_BITS;
            expected = expectedThere;
            found = foundThere;
        }
    }

    private static int role(long entry) {
        return (int) entry & ((1 << ROLE_BITS) - 1);
    }
}
