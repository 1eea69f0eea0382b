package io.rdbkit.replay.value;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.StreamId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stream's entries, in the order of their IDs. Each has a row of three numbers, its ID and its address, and one run
 * of fields and values, each after a {@link Varint} of its length. Entries mostly repeat the first one's fields, so a
 * field's length is stored plus one, and 0 stands for the field that the first entry had in that place.
 */
public final class StreamEntries extends Arena {
    private static final int ROW_WIDTH = 3;

    private final List<Slice> usualFields = new ArrayList<>();

    /** A deleted entry keeps its row, with no address, until the rows are next copied. */
    private long[] rows = {};

    private int firstRow;
    private int endRow;
    private int size;

    StreamEntries() {}

    public int size() {
        return size;
    }

    /** Adds an entry whose ID is above all others. The strings are fields and values in turn. */
    public void add(StreamId id, List<Slice> strings) {
        for (int at = 2 * usualFields.size(); at < strings.size(); at += 2) {
            usualFields.add(strings.get(at).copy());
        }
        int length = 0;
        for (int at = 0; at < strings.size(); at++) {
            int code = codeOf(strings, at);
            length += Varint.size(code) + (code == 0 ? 0 : code - 1);
        }
        long address = allocate(length);
        Slice run = run(address);
        for (int at = 0, offset = run.offset(); at < strings.size(); at++) {
            int code = codeOf(strings, at);
            offset = Varint.write(code, run.array(), offset);
            offset = code == 0 ? offset : strings.get(at).copyTo(run.array(), offset);
        }
        if (endRow * ROW_WIDTH == rows.length) {
            copyLiveRows(size + size / 2 + 2);
        }
        rows[endRow * ROW_WIDTH] = id.millis();
        rows[endRow * ROW_WIDTH + 1] = id.sequence();
        rows[endRow++ * ROW_WIDTH + 2] = address;
        size++;
    }

    private int codeOf(List<Slice> strings, int at) {
        Slice string = strings.get(at);
        return at % 2 == 0 && string.equals(usualFields.get(at / 2)) ? 0 : string.size() + 1;
    }

    public boolean contains(StreamId id) {
        return rowOf(id) >= 0;
    }

    public @Nullable StreamId firstId() {
        return size == 0 ? null : idAt(firstRow);
    }

    public @Nullable StreamId lastId() {
        return size == 0 ? null : idAt(endRow - 1);
    }

    /** The lowest ID above this one, or null. */
    public @Nullable StreamId idAfter(StreamId id) {
        int row = firstRowAbove(id);
        while (row < endRow && addressAt(row) == NONE) {
            row++;
        }
        return row < endRow ? idAt(row) : null;
    }

    /** Says whether the entry was there. */
    public boolean remove(StreamId id) {
        int row = rowOf(id);
        if (row < 0) {
            return false;
        }
        free(addressAt(row));
        rows[row * ROW_WIDTH + 2] = NONE;
        size--;
        while (firstRow < endRow && addressAt(firstRow) == NONE) {
            firstRow++;
        }
        while (firstRow < endRow && addressAt(endRow - 1) == NONE) {
            endRow--;
        }
        if (isWasteful()) {
            copyLiveRows(size + size / 2);
            Arena old = takeRuns();
            for (int live = 0; live < endRow; live++) {
                rows[live * ROW_WIDTH + 2] = append(old.run(addressAt(live)));
            }
        }
        return true;
    }

    private int rowOf(StreamId id) {
        int row = firstRowAbove(id) - 1;
        return row >= firstRow && addressAt(row) != NONE && idAt(row).equals(id) ? row : -1;
    }

    private int firstRowAbove(StreamId id) {
        int low = firstRow;
        int high = endRow;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (idAt(middle).compareTo(id) <= 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private StreamId idAt(int row) {
        return new StreamId(rows[row * ROW_WIDTH], rows[row * ROW_WIDTH + 1]);
    }

    private long addressAt(int row) {
        return rows[row * ROW_WIDTH + 2];
    }

    private void copyLiveRows(int capacity) {
        int count = 0;
        for (int row = firstRow; row < endRow; row++) {
            if (addressAt(row) != NONE) {
                System.arraycopy(rows, row * ROW_WIDTH, rows, count++ * ROW_WIDTH, ROW_WIDTH);
            }
        }
        rows = Arrays.copyOf(rows, capacity * ROW_WIDTH);
        firstRow = 0;
        endRow = count;
    }

    void pourInto(ValueSink sink) throws IOException {
        for (int row = firstRow; row < endRow; row++) {
            if (addressAt(row) != NONE) {
                pourFields(run(addressAt(row)), sink);
                sink.endEntry(rows[row * ROW_WIDTH], rows[row * ROW_WIDTH + 1]);
            }
        }
    }

    private void pourFields(Slice run, ValueSink sink) throws IOException {
        Slice field = Slice.EMPTY;
        for (int at = 0, offset = 0; offset < run.size(); at++) {
            int code = Varint.read(run.array(), run.offset() + offset);
            offset += Varint.size(code);
            Slice string =
                    code == 0 ? usualFields.get(at / 2) : run.from(offset).before(code - 1);
            offset += Math.max(code - 1, 0);
            if (at % 2 == 0) {
                field = string;
            } else {
                sink.field(field, string, KeyHeader.NO_EXPIRY);
            }
        }
    }
}
