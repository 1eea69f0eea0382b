package io.rdbkit.replay.commands;

import io.rdbkit.reader.KeyHeader;
import io.rdbkit.replay.value.HashValue;
import io.rdbkit.replay.value.Slice;
import java.io.IOException;

/** Hashes. Setting a field takes its expiry away, and adding to it does not. */
final class HashCommands {
    private HashCommands() {}

    static void set(Call call) throws IOException {
        Slice key = call.next();
        call.expectGroupsOf(2);
        HashValue hash = findOrAdd(call, key);
        while (call.hasNext()) {
            Slice field = call.next();
            hash.put(field, call.next());
            hash.setExpiry(field, KeyHeader.NO_EXPIRY);
        }
    }

    static void setIfAbsent(Call call) throws IOException {
        HashValue hash = findOrAdd(call, call.next());
        if (!hash.contains(call.peek())) {
            hash.put(call.next(), call.next());
        }
    }

    static void remove(Call call) throws IOException {
        call.database().change(call.next(), HashValue.class, hash -> call.rest().forEach(hash::remove));
    }

    static void increment(Call call) throws IOException {
        HashValue hash = findOrAdd(call, call.next());
        Slice field = call.next();
        hash.put(field, StringCommands.sum(hash.get(field), call.nextInteger(), call));
    }

    static HashValue findOrAdd(Call call, Slice key) throws IOException {
        return call.database().findOrAdd(key, HashValue.class, HashValue::new);
    }
}
