package io.rdbkit.inspector.check.verify;

import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.reader.ValueType;
import java.io.IOException;

/** Finds the first member of a collection, however large, that repeats an earlier one. */
final class FirstRepeat implements HashGroups.Visitor {
    private final KeyedHash hash;
    private final HashGroups members;

    /** The places of that member and of the earlier one, as they were given. */
    long place;

    long originalPlace;

    FirstRepeat(KeyedHash hash, HashGroups members) {
        this.hash = hash;
        this.members = members;
    }

    void clear() throws IOException {
        members.close();
    }

    /** The hash to which the next member is added. */
    KeyedHash beginMember() {
        return hash.begin();
    }

    /** Places must rise. */
    void endMember(long memberPlace) throws IOException {
        hash.end();
        members.add(hash, memberPlace);
    }

    boolean find() throws IOException {
        place = Long.MAX_VALUE;
        members.drain(this);
        return place != Long.MAX_VALUE;
    }

    @Override
    public void repeat(long[] first, int firstAt, long[] later, int laterAt) {
        if (later[laterAt + 2] < place) {
            place = later[laterAt + 2];
            originalPlace = first[firstAt + 2];
        }
    }

    /** What a sound value of this type has. */
    static String expectation(ValueType type) {
        return switch (type) {
            case HASH -> "each field once";
            case PATH_HASH -> "each path once, and each of its fields";
            case ARRAY -> "each index once";
            default -> "each member once";
        };
    }
}
