package io.rdbkit.replay.commands;

import static io.rdbkit.replay.value.NameTable.NONE;
import static java.util.Objects.requireNonNullElseGet;

import io.rdbkit.replay.keyspace.Database;
import io.rdbkit.replay.value.SetValue;
import io.rdbkit.replay.value.Slice;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Sets. */
final class SetCommands {
    private SetCommands() {}

    static void add(Call call) throws IOException {
        SetValue set = call.database().findOrAdd(call.next(), SetValue.class, SetValue::new);
        while (call.hasNext()) {
            set.include(call.next());
        }
    }

    static void remove(Call call) throws IOException {
        call.database().change(call.next(), SetValue.class, set -> call.rest().forEach(set::remove));
    }

    static void move(Call call) throws IOException {
        Database database = call.database();
        Slice sourceKey = call.next();
        Slice destinationKey = call.next();
        Slice member = call.next();
        SetValue source = database.find(sourceKey, SetValue.class);
        if (source != null && source.contains(member) && !sourceKey.equals(destinationKey)) {
            database.findOrAdd(destinationKey, SetValue.class, SetValue::new).include(member);
            source.remove(member);
            database.removeIfEmpty(sourceKey, source);
        }
    }

    static void storeUnion(Call call) throws IOException {
        Slice destination = call.next();
        SetValue union = new SetValue();
        for (SetValue source : readSources(call)) {
            for (long entry = source.first(); entry != NONE; entry = source.next(entry)) {
                union.include(source.name(entry));
            }
        }
        call.database().store(destination, union);
    }

    static void storeIntersection(Call call) throws IOException {
        Slice destination = call.next();
        List<SetValue> sources = readSources(call);
        sources.sort(Comparator.comparingInt(SetValue::size));
        call.database().store(destination, filterFirst(sources, true));
    }

    static void storeDifference(Call call) throws IOException {
        call.database().store(call.next(), filterFirst(readSources(call), false));
    }

    /** The members of the first set that are in all of the others, or that are in none. */
    private static SetValue filterFirst(List<SetValue> sources, boolean isInOthers) {
        SetValue first = sources.get(0);
        List<SetValue> others = sources.subList(1, sources.size());
        SetValue result = new SetValue();
        for (long entry = first.first(); entry != NONE; entry = first.next(entry)) {
            Slice member = first.name(entry);
            if (others.stream().allMatch(other -> other.contains(member) == isInOthers)) {
                result.add(member, 0);
            }
        }
        return result;
    }

    private static List<SetValue> readSources(Call call) throws IOException {
        List<SetValue> sources = new ArrayList<>();
        while (call.hasNext()) {
            sources.add(requireNonNullElseGet(call.database().find(call.next(), SetValue.class), SetValue::new));
        }
        return sources;
    }
}
