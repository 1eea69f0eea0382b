package io.rdbkit.replay.commands;

import static io.rdbkit.replay.value.NameTable.NONE;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rdbkit.reader.ValueType;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.keyspace.Database;
import io.rdbkit.replay.value.ListValue;
import io.rdbkit.replay.value.SetValue;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.SortedSetValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code SORT}, which is logged when it stores its result. It then compares text as bytes, whatever the locale. */
final class SortCommand {
    private record Item(Slice element, @Nullable Slice text, double number) {}

    private final Slice key;
    private final List<KeyPattern> gets = new ArrayList<>();
    private @Nullable KeyPattern by;
    private @Nullable Slice destination;
    private boolean keepsOrder;
    private boolean isAlphabetic;
    private boolean isDescending;

    /** The newest servers do not take an empty weight for zero, nor pass over spaces. */
    private boolean needsDigits;

    private long offset;
    private long count = -1;

    SortCommand(ArgumentCursor call) {
        key = call.next();
        while (call.hasNext()) {
            if (call.take("BY")) {
                by = new KeyPattern(call.next());
                keepsOrder |= !by.hasPlaceholder();
            } else if (call.take("GET")) {
                gets.add(new KeyPattern(call.next()));
            } else if (call.take("LIMIT")) {
                offset = Math.max(0, call.nextInteger());
                count = call.nextInteger();
            } else if (call.take("STORE")) {
                destination = call.next();
            } else if (call.take("ALPHA")) {
                isAlphabetic = true;
            } else if (call.take("ASC")) {
                isDescending = false;
            } else if (call.take("DESC")) {
                isDescending = true;
            } else {
                throw call.unknownOption();
            }
        }
    }

    /** The patterns of the other keys that it reads. */
    List<KeyPattern> patterns() {
        List<KeyPattern> patterns = new ArrayList<>(gets);
        if (by != null) {
            patterns.add(by);
        }
        patterns.removeIf(pattern -> !pattern.hasPlaceholder());
        return patterns;
    }

    static void apply(Call call) throws IOException {
        SortCommand sort = new SortCommand(call);
        sort.needsDigits = call.isFromRedis(8, 8) || call.server().isAtLeast(9, 1);
        if (sort.destination != null) {
            call.database().store(sort.destination, sort.resultIn(call.database()));
        }
    }

    private ListValue resultIn(Database database) throws IOException {
        List<Slice> elements = elementsIn(database);
        if (keepsOrder && database.type(key) == ValueType.SET) {
            // A set has no order to keep, and every replica must store the same list.
            elements.sort(isDescending ? Comparator.reverseOrder() : Comparator.naturalOrder());
        } else if (!keepsOrder) {
            elements = sort(elements, database);
        } else if (isDescending) {
            Collections.reverse(elements);
        }
        IndexRange kept = new IndexRange(0, elements.size()).limit(offset, count);
        ListValue result = new ListValue();
        for (Slice element : elements.subList(kept.start(), kept.end())) {
            if (gets.isEmpty()) {
                result.insert(result.size(), element);
            }
            for (KeyPattern get : gets) {
                result.insert(result.size(), requireNonNullElse(get.lookUp(element, database), Slice.EMPTY));
            }
        }
        return result;
    }

    private List<Slice> elementsIn(Database database) throws IOException {
        List<Slice> elements = new ArrayList<>();
        ValueType type = database.type(key);
        if (type == ValueType.SET) {
            SetValue set = requireNonNull(database.find(key, SetValue.class));
            for (long entry = set.first(); entry != NONE; entry = set.next(entry)) {
                elements.add(set.name(entry));
            }
        } else if (type == ValueType.SORTED_SET) {
            SortedSetValue set = requireNonNull(database.find(key, SortedSetValue.class));
            for (int rank = 0; rank < set.size(); rank++) {
                elements.add(set.name(set.entryAt(rank)));
            }
        } else {
            ListValue list = database.find(key, ListValue.class);
            for (int index = 0; list != null && index < list.size(); index++) {
                elements.add(list.get(index));
            }
        }
        return elements;
    }

    private List<Slice> sort(List<Slice> elements, Database database) throws IOException {
        List<Item> items = new ArrayList<>();
        for (Slice element : elements) {
            Slice weight = by == null ? element : by.lookUp(element, database);
            items.add(new Item(element, weight, isAlphabetic ? 0 : toNumber(weight)));
        }
        Comparator<Item> rising = isAlphabetic
                ? Comparator.comparing(Item::text, Comparator.nullsFirst(Comparator.<Slice>naturalOrder()))
                : Comparator.comparingDouble(Item::number).thenComparing(Item::element);
        items.sort(isDescending ? rising.reversed() : rising);
        return items.stream().map(Item::element).toList();
    }

    private double toNumber(@Nullable Slice weight) {
        // A server reads it as C does: from the first byte that is not a space, up to a zero byte.
        int end = 0;
        while (weight != null && end < weight.size() && weight.at(end) != 0) {
            end++;
        }
        if (weight == null || (end == 0 && !needsDigits)) {
            return 0;
        }
        int start = 0;
        while (start < end && " \t\n\013\f\r".indexOf(weight.at(start)) >= 0) {
            start++;
        }
        double number = Call.toDoubleOrNaN(weight.before(end).from(start));
        if (Double.isNaN(number) || (start > 0 && needsDigits)) {
            throw CommandError.failed("an element is not a number");
        }
        return number == 0 ? 0 : number; // The two zeros are a tie.
    }
}
