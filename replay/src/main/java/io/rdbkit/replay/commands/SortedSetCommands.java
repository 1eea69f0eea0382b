package io.rdbkit.replay.commands;

import static io.rdbkit.replay.value.NameTable.NONE;
import static java.util.Objects.requireNonNullElseGet;

import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.SortedSetValue;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;

/** Sorted sets, one at a time. */
final class SortedSetCommands {
    private enum Flag {
        NX,
        XX,
        GT,
        LT,
        CH,
        INCR
    }

    private SortedSetCommands() {}

    static void add(Call call) throws IOException {
        Slice key = call.next();
        Set<Flag> flags = EnumSet.noneOf(Flag.class);
        // A score and a member are the last two arguments, so most commands need no search for flags.
        while (call.remaining() > 2 && Double.isNaN(Call.toDoubleOrNaN(call.peek()))) {
            flags.add(call.nextWord(Flag.values()));
        }
        addEach(call, key, flags);
    }

    static void increment(Call call) throws IOException {
        addEach(call, call.next(), EnumSet.of(Flag.INCR));
    }

    private static void addEach(Call call, Slice key, Set<Flag> flags) throws IOException {
        call.expectGroupsOf(2);
        SortedSetValue set = call.database().findOrAdd(key, SortedSetValue.class, SortedSetValue::new);
        while (call.hasNext()) {
            double given = call.nextDouble();
            Slice member = call.next();
            long entry = set.find(member);
            if (entry == NONE && !flags.contains(Flag.XX)) {
                set.addScored(member, asStored(given, set.size() + 1, call));
            } else if (entry != NONE && !flags.contains(Flag.NX)) {
                double old = set.score(entry);
                double score = flags.contains(Flag.INCR) ? old + given : given;
                if (Double.isNaN(score)) {
                    throw CommandError.failed("the score would not be a number");
                }
                if (score > old ? !flags.contains(Flag.LT) : score < old && !flags.contains(Flag.GT)) {
                    set.setScore(entry, asStored(score, set.size(), call));
                }
            }
        }
        call.database().removeIfEmpty(key, set);
    }

    /** From 7.0 on, a packed set keeps whole scores as integers, so a zero loses its sign. */
    private static double asStored(double score, int setSize, Call call) {
        return score == 0
                        && setSize <= SortedSetValue.MAX_PACKED_SIZE
                        && call.server().isAtLeast(7, 0)
                ? 0
                : score;
    }

    /** Stores a new set that a command has computed. */
    static void store(Call call, Slice key, SortedSetValue result) {
        for (long entry = result.first(); entry != NONE; entry = result.next(entry)) {
            result.setScore(entry, asStored(result.score(entry), result.size(), call));
        }
        call.database().store(key, result);
    }

    static void remove(Call call) throws IOException {
        call.database()
                .change(call.next(), SortedSetValue.class, set -> call.rest().forEach(set::remove));
    }

    static void pop(Call call, boolean isFromTop) throws IOException {
        Slice key = call.next();
        long count = call.hasNext() ? call.nextCount() : 1;
        call.expectEnd();
        call.database().change(key, SortedSetValue.class, set -> {
            IndexRange lowest = new IndexRange(0, set.size()).limit(0, count);
            removeRanks(set, isFromTop ? lowest.mirror(set.size()) : lowest);
        });
    }

    static void removeRange(Call call, RangeKind kind) throws IOException {
        call.database()
                .change(
                        call.next(),
                        SortedSetValue.class,
                        set -> removeRanks(set, kind.find(set, call.next(), call.next(), false)));
    }

    private static void removeRanks(SortedSetValue set, IndexRange ranks) {
        set.removeRanks(ranks.start(), ranks.end());
    }

    static void storeRange(Call call) throws IOException {
        Slice destination = call.next();
        SortedSetValue source = findOrEmpty(call, call.next());
        Slice from = call.next();
        Slice to = call.next();
        RangeKind kind = RangeKind.BYRANK;
        boolean isReversed = false;
        long offset = 0;
        long count = -1;
        while (call.hasNext()) {
            if (call.take("REV")) {
                isReversed = true;
            } else if (call.take("LIMIT")) {
                offset = call.nextInteger();
                count = call.nextInteger();
            } else {
                kind = call.nextWord(new RangeKind[] {RangeKind.BYSCORE, RangeKind.BYLEX});
            }
        }
        // This counts from the end at which the walk starts.
        IndexRange walked = kind == RangeKind.BYRANK || !isReversed
                ? kind.find(source, from, to, false)
                : kind.find(source, to, from, true).mirror(source.size());
        if (offset < 0 && source.size() > SortedSetValue.MAX_PACKED_SIZE) {
            throw CommandError.unreplayable("a negative offset in a large set, on which releases differ");
        }
        if (kind != RangeKind.BYRANK) {
            walked = offset < 0 ? new IndexRange(0, 0) : walked.limit(offset, count);
        }
        IndexRange ranks = isReversed ? walked.mirror(source.size()) : walked;
        SortedSetValue result = new SortedSetValue();
        for (int rank = ranks.start(); rank < ranks.end(); rank++) {
            long entry = source.entryAt(rank);
            result.addScored(source.name(entry), source.score(entry));
        }
        store(call, destination, result);
    }

    static SortedSetValue findOrEmpty(Call call, Slice key) throws IOException {
        return requireNonNullElseGet(call.database().find(key, SortedSetValue.class), SortedSetValue::new);
    }
}
