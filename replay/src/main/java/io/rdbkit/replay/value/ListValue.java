package io.rdbkit.replay.value;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import java.io.IOException;

/**
 * A list: a ring of its elements' addresses. Either end and any index are reached at once. A change in the middle moves
 * the addresses on the side that the search for it has passed, or on the shorter side, so it costs no more than that.
 */
public final class ListValue extends Arena implements Value {
    private long[] ring = {};
    private int head;
    private int size;

    public ListValue() {}

    /** A list of a copy of these runs. */
    ListValue(Slice runs, int count) {
        adoptRuns(runs);
        ring = new long[count + 1];
        for (long address = first(); address != NONE; address = next(address)) {
            ring[size++] = address;
        }
    }

    /** Copies the elements' runs in the list's order, and returns the offset after them. */
    int copyElementRunsTo(byte[] target, int start) {
        int end = start;
        for (int index = 0; index < size; index++) {
            end = copyRunTo(ring[slot(index)], target, end);
        }
        return end;
    }

    public int size() {
        return size;
    }

    public Slice get(int index) {
        return run(ring[slot(index)]);
    }

    public void set(int index, Slice element) {
        free(ring[slot(index)]);
        ring[slot(index)] = append(element);
        compactIfWasteful();
    }

    /** Puts an element before the one at this index, or at the end if that is the size. */
    public void insert(int index, Slice element) {
        if (size == ring.length) {
            resize(size + size / 2 + 4);
        }
        if (index < size - index) {
            head = slot(ring.length - 1);
            for (int at = 0; at < index; at++) {
                ring[slot(at)] = ring[slot(at + 1)];
            }
        } else {
            for (int at = size; at > index; at--) {
                ring[slot(at)] = ring[slot(at - 1)];
            }
        }
        ring[slot(index)] = append(element);
        size++;
    }

    /** Keeps the elements from index {@code start} up to {@code end}. */
    public void keep(int start, int end) {
        for (int index = 0; index < start; index++) {
            free(ring[slot(index)]);
        }
        for (int index = end; index < size; index++) {
            free(ring[slot(index)]);
        }
        head = slot(start);
        size = end - start;
        compactIfWasteful();
    }

    /** Removes up to {@code limit} elements that equal this one, those nearest to the given end first. */
    public void removeEqual(Slice element, long limit, boolean fromTail) {
        int step = fromTail ? -1 : 1;
        int start = fromTail ? size - 1 : 0;
        int removed = 0;
        int at = start;
        for (; at >= 0 && at < size && removed < limit; at += step) {
            if (get(at).equals(element)) {
                free(ring[slot(at)]);
                removed++;
            }
        }
        // Close the gaps by moving what was passed over away from that end.
        for (int from = at - step, to = from; removed > 0 && from != start - step; from -= step) {
            if (!isFreed(ring[slot(from)])) {
                ring[slot(to)] = ring[slot(from)];
                to -= step;
            }
        }
        head = fromTail ? head : slot(removed);
        size -= removed;
        compactIfWasteful();
    }

    private int slot(int index) {
        int beforeWrap = ring.length - head;
        return index < beforeWrap ? head + index : index - beforeWrap;
    }

    private void resize(int capacity) {
        long[] resized = new long[capacity];
        for (int index = 0; index < size; index++) {
            resized[index] = ring[slot(index)];
        }
        ring = resized;
        head = 0;
    }

    private void compactIfWasteful() {
        if (isWasteful()) {
            Arena old = takeRuns();
            for (int index = 0; index < size; index++) {
                ring[slot(index)] = append(old.run(ring[slot(index)]));
            }
            if (size < ring.length / 4) {
                resize(2 * size);
            }
        }
    }

    @Override
    public ValueType type() {
        return ValueType.LIST;
    }

    @Override
    public boolean isEmpty() {
        return size == 0;
    }

    @Override
    public void pourInto(ValueSink sink) throws IOException {
        for (int index = 0; index < size; index++) {
            sink.member(get(index), KeyHeader.NO_EXPIRY);
        }
    }
}
