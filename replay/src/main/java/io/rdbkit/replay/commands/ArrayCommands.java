package io.rdbkit.replay.commands;

import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.value.ArrayValue;
import io.rdbkit.replay.value.Slice;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;

/** Redis's sparse arrays, whose indexes are unsigned. */
final class ArrayCommands {
    /** No element has this index, though the cursor may reach it. */
    private static final long END = -1;

    private ArrayCommands() {}

    static void setFrom(Call call) throws IOException {
        Slice key = call.next();
        long first = nextIndex(call);
        checkRoom(first, call);
        setRest(findOrAdd(call, key), first, call);
    }

    static void insert(Call call) throws IOException {
        ArrayValue array = findOrAdd(call, call.next());
        checkRoom(array.cursor(), call);
        array.seek(setRest(array, array.cursor(), call));
    }

    private static void checkRoom(long first, Call call) {
        if (Long.compareUnsigned(END - first, call.remaining()) < 0) {
            throw CommandError.failed("the index would overflow");
        }
    }

    private static long setRest(ArrayValue array, long first, Call call) {
        long index = first;
        while (call.hasNext()) {
            array.set(index++, call.next());
        }
        return index;
    }

    static void setEach(Call call) throws IOException {
        ArrayValue array = findOrAdd(call, call.next());
        while (call.hasNext()) {
            array.set(nextIndex(call), call.next());
        }
    }

    static void remove(Call call) throws IOException {
        call.database().change(call.next(), ArrayValue.class, array -> {
            while (call.hasNext()) {
                long index = nextIndex(call);
                array.remove(index, index);
            }
        });
    }

    static void removeRanges(Call call) throws IOException {
        call.database().change(call.next(), ArrayValue.class, array -> {
            while (call.hasNext()) {
                long one = nextIndex(call);
                long other = nextIndex(call);
                boolean rises = Long.compareUnsigned(one, other) <= 0;
                array.remove(rises ? one : other, rises ? other : one);
            }
        });
    }

    static void seek(Call call) throws IOException {
        Slice key = call.next();
        long index = nextUnsigned(call);
        call.database().change(key, ArrayValue.class, array -> array.seek(index));
    }

    static void insertInRing(Call call) throws IOException {
        Slice key = call.next();
        long ringSize = call.nextIntegerIn(1, Long.MAX_VALUE);
        ArrayValue array = findOrAdd(call, key);
        long span = array.span();
        boolean shrinks = Long.compareUnsigned(ringSize, span) < 0;
        boolean hasWrapped = array.cursor() != 0 && Long.compareUnsigned(array.cursor(), span) < 0;
        if (shrinks || (ringSize != span && hasWrapped)) {
            array = unwind(array, shrinks ? ringSize : span);
            call.database().put(key, array, call.database().expiry(key));
        }
        while (call.hasNext()) {
            long index = Long.remainderUnsigned(array.cursor(), ringSize);
            array.set(index, call.next());
            array.seek(index + 1);
        }
    }

    /** A ring that changes its size keeps its latest elements, back to the first gap, and they move to its start. */
    private static ArrayValue unwind(ArrayValue ring, long limit) {
        long span = ring.span();
        long index = Long.remainderUnsigned((ring.cursor() == 0 ? span : ring.cursor()) - 1, span);
        Deque<Slice> kept = new ArrayDeque<>();
        for (Slice element; kept.size() < limit && (element = ring.get(index)) != null; ) {
            kept.addFirst(element);
            index = (index == 0 ? span : index) - 1;
        }
        ArrayValue unwound = new ArrayValue();
        for (Slice element : kept) {
            unwound.set(unwound.cursor(), element);
            unwound.seek(unwound.cursor() + 1);
        }
        return unwound;
    }

    private static ArrayValue findOrAdd(Call call, Slice key) throws IOException {
        return call.database().findOrAdd(key, ArrayValue.class, ArrayValue::new);
    }

    private static long nextIndex(Call call) {
        long index = nextUnsigned(call);
        if (index == END) {
            throw Call.malformed("an index");
        }
        return index;
    }

    private static long nextUnsigned(Call call) {
        try {
            return Long.parseUnsignedLong(call.next().latin1());
        } catch (NumberFormatException e) {
            throw Call.malformed("an index");
        }
    }
}
