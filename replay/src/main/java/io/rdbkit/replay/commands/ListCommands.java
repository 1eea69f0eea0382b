package io.rdbkit.replay.commands;

import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.keyspace.Database;
import io.rdbkit.replay.value.ListValue;
import io.rdbkit.replay.value.Slice;
import java.io.IOException;

/** Lists. */
final class ListCommands {
    enum End {
        LEFT,
        RIGHT;

        void push(ListValue list, Slice element) {
            list.insert(this == LEFT ? 0 : list.size(), element);
        }

        void pop(ListValue list, long count) {
            int kept = (int) Math.max(0, list.size() - count);
            list.keep(this == LEFT ? list.size() - kept : 0, this == LEFT ? list.size() : kept);
        }
    }

    private enum Side {
        BEFORE,
        AFTER
    }

    private ListCommands() {}

    static void push(Call call, End end) throws IOException {
        ListValue list = call.database().findOrAdd(call.next(), ListValue.class, ListValue::new);
        while (call.hasNext()) {
            end.push(list, call.next());
        }
    }

    static void pushIfExists(Call call, End end) throws IOException {
        if (call.database().contains(call.peek())) {
            push(call, end);
        }
    }

    static void pop(Call call, End end) throws IOException {
        Slice key = call.next();
        long count = call.hasNext() ? call.nextCount() : 1;
        call.expectEnd();
        call.database().change(key, ListValue.class, list -> end.pop(list, count));
    }

    static void move(Call call) throws IOException {
        move(call.database(), call.next(), call.next(), call.nextWord(End.values()), call.nextWord(End.values()));
    }

    static void moveTailToHead(Call call) throws IOException {
        move(call.database(), call.next(), call.next(), End.RIGHT, End.LEFT);
    }

    private static void move(Database database, Slice sourceKey, Slice destinationKey, End from, End to)
            throws IOException {
        ListValue source = database.find(sourceKey, ListValue.class);
        if (source != null) {
            ListValue destination = database.findOrAdd(destinationKey, ListValue.class, ListValue::new);
            Slice element = source.get(from == End.LEFT ? 0 : source.size() - 1).copy();
            from.pop(source, 1);
            to.push(destination, element);
            database.removeIfEmpty(sourceKey, source);
        }
    }

    static void insert(Call call) throws IOException {
        Slice key = call.next();
        Side side = call.nextWord(Side.values());
        Slice pivot = call.next();
        ListValue list = call.database().find(key, ListValue.class);
        for (int index = 0; list != null && index < list.size(); index++) {
            if (list.get(index).equals(pivot)) {
                list.insert(side == Side.BEFORE ? index : index + 1, call.next());
                return;
            }
        }
    }

    static void set(Call call) throws IOException {
        ListValue list = call.database().find(call.next(), ListValue.class);
        long index = call.nextInteger();
        if (list == null) {
            throw CommandError.noSuchKey();
        }
        if (index >= list.size() || index < -list.size()) {
            throw CommandError.failed("the index is out of range");
        }
        list.set((int) (index < 0 ? index + list.size() : index), call.next());
    }

    static void remove(Call call) throws IOException {
        Slice key = call.next();
        long count = call.nextInteger();
        long limit = count == 0 || count == Long.MIN_VALUE ? Long.MAX_VALUE : Math.abs(count);
        call.database().change(key, ListValue.class, list -> list.removeEqual(call.next(), limit, count < 0));
    }

    static void trim(Call call) throws IOException {
        Slice key = call.next();
        long first = call.nextInteger();
        long last = call.nextInteger();
        call.database().change(key, ListValue.class, list -> {
            IndexRange kept = IndexRange.between(first, last, list.size());
            list.keep(kept.start(), kept.end());
        });
    }
}
