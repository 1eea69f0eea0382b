package io.rdbkit.replay.keyspace;

import static io.rdbkit.reader.KeyHeader.NO_EXPIRY;
import static io.rdbkit.replay.value.NameTable.NONE;

import io.rdbkit.reader.ValueType;
import io.rdbkit.replay.value.KeyTable;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.SmallValues;
import io.rdbkit.replay.value.StoredValue;
import io.rdbkit.replay.value.StringValue;
import io.rdbkit.replay.value.Value;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One numbered database. No key expires here: a server logs a {@code DEL} when one does.
 *
 * <p>Each held key has a {@link Cell}. A short string lies in it, and so does a {@linkplain SmallValues small value},
 * which is an object only from when a command opens it until {@link #packAgain}.
 */
public final class Database {
    private static final int MAX_STRING_IN_CELL = 2048;

    private final Dataset dataset;
    private final Records records = new Records();
    private final KeyTable keys = new KeyTable();
    private final ValueList values = new ValueList();

    Database(Dataset dataset) {
        this.dataset = dataset;
    }

    /** The untouched keys, and in the end the held ones too. */
    public Records records() {
        return records;
    }

    /** The held keys. Read an entry with {@link #expiryAt} and {@link #valueAt}. */
    public KeyTable keys() {
        return keys;
    }

    public long expiryAt(long entry) {
        return Cell.expiry(keys.value(entry));
    }

    /** The value in whatever form it has. A short string or a small value is a copy. */
    public Value valueAt(long entry) {
        Slice cell = keys.value(entry);
        return switch (Cell.tag(cell)) {
            case Cell.STRING -> new StringValue(Cell.body(cell));
            case Cell.PACKED -> SmallValues.unpack(Cell.body(cell));
            default -> values.get(Cell.body(cell));
        };
    }

    public boolean contains(Slice key) {
        return keys.contains(key);
    }

    /** The key's expiry, or {@code NO_EXPIRY} if it has none or does not exist. */
    public long expiry(Slice key) {
        Slice cell = keys.get(key);
        return cell == null ? NO_EXPIRY : Cell.expiry(cell);
    }

    public void setExpiry(Slice key, long expiresAtMillis) {
        Slice cell = keys.get(key);
        if (cell != null && Cell.hasRoomForExpiry(cell)) {
            Cell.setExpiry(cell, expiresAtMillis);
        } else if (cell != null && expiresAtMillis != NO_EXPIRY) {
            Slice body = Cell.body(cell).copy();
            Slice room = rewrite(keys.find(key), key, Cell.tag(cell), body.size(), expiresAtMillis);
            body.copyTo(room.array(), room.offset());
        }
    }

    /** The key's type, or null if it does not exist. */
    public @Nullable ValueType type(Slice key) {
        Slice cell = keys.get(key);
        if (cell == null) {
            return null;
        }
        return switch (Cell.tag(cell)) {
            case Cell.STRING -> ValueType.STRING;
            case Cell.PACKED -> SmallValues.typeOf(Cell.body(cell));
            default -> values.get(Cell.body(cell)).type();
        };
    }

    /** A string's bytes, borrowed until any key is written or removed, or null if it does not exist. */
    public @Nullable Slice string(Slice key) throws IOException {
        Slice cell = keys.get(key);
        if (cell == null) {
            return null;
        }
        return Cell.tag(cell) == Cell.STRING
                ? Cell.body(cell)
                : open(key, cell, StringValue.class).bytes();
    }

    /** The key's value, for the current command to read or change, or null if it does not exist. */
    public <V extends Value> @Nullable V find(Slice key, Class<V> type) throws IOException {
        Slice cell = keys.get(key);
        if (cell == null) {
            return null;
        }
        if (Cell.tag(cell) != Cell.STRING) {
            return open(key, cell, type);
        }
        if (type != StringValue.class) {
            throw CommandError.wrongType();
        }
        StringValue string = new StringValue(Cell.body(cell));
        put(key, string, Cell.expiry(cell));
        return type.cast(string);
    }

    public <V extends Value> V findOrAdd(Slice key, Class<V> type, Supplier<V> empty) throws IOException {
        V value = find(key, type);
        if (value == null) {
            value = empty.get();
            values.add(value, rewrite(NONE, key, Cell.LISTED, ValueList.PLACE_SIZE, NO_EXPIRY));
            dataset.noteOpened(this, key);
        }
        return value;
    }

    /** Changes the key's value if it exists, and removes the key if that leaves it empty. */
    public <V extends Value> void change(Slice key, Class<V> type, Consumer<V> change) throws IOException {
        V value = find(key, type);
        if (value != null) {
            change.accept(value);
            removeIfEmpty(key, value);
        }
    }

    private <V extends Value> V open(Slice key, Slice cell, Class<V> type) throws IOException {
        Slice body = Cell.body(cell);
        if (Cell.tag(cell) == Cell.PACKED) {
            values.add(SmallValues.unpack(body), body);
            Cell.setTag(cell, Cell.LISTED);
            dataset.noteOpened(this, key);
        }
        Value value = values.get(body);
        if (value instanceof StoredValue stored) {
            value = dataset.loader().load(stored);
            values.set(body, value);
        }
        if (!type.isInstance(value)) {
            throw CommandError.wrongType();
        }
        return type.cast(value);
    }

    /** Turns a value that a command has opened back into bytes, if it is still there and still small. */
    void packAgain(Slice key) {
        long entry = keys.find(key);
        Slice cell = entry == NONE ? null : keys.value(entry);
        if (cell != null && Cell.tag(cell) == Cell.LISTED) {
            Slice body = Cell.body(cell);
            Value value = values.get(body);
            values.remove(body);
            write(entry, key, value, body.size(), Cell.expiry(cell));
        }
    }

    /** Copies a string that is not borrowed from a database, in place of whatever the key held. */
    public void putString(Slice key, Slice string, long expiresAtMillis) {
        if (string.size() > MAX_STRING_IN_CELL) {
            put(key, new StringValue(string), expiresAtMillis);
        } else {
            Slice body = rewrite(vacate(key), key, Cell.STRING, string.size(), expiresAtMillis);
            string.copyTo(body.array(), body.offset());
        }
    }

    /** A small value is copied, so change it afterwards only through {@link #find}. */
    public void put(Slice key, Value value, long expiresAtMillis) {
        write(vacate(key), key, value, 0, expiresAtMillis);
    }

    /** Adds a key that the database lacks, and keeps its value as it is, for commands that follow at once. */
    public void putOpen(Slice key, Value value, long expiresAtMillis) {
        values.add(value, rewrite(NONE, key, Cell.LISTED, ValueList.PLACE_SIZE, expiresAtMillis));
    }

    /** Stores the result of a command such as {@code SUNIONSTORE}. An empty one only removes the key. */
    public void store(Slice key, Value result) {
        put(key, result, NO_EXPIRY);
        removeIfEmpty(key, result);
    }

    public void removeIfEmpty(Slice key, Value value) {
        if (value.isEmpty()) {
            remove(key);
        }
    }

    public void remove(Slice key) {
        long entry = vacate(key);
        if (entry != NONE) {
            keys.removeEntry(entry);
        }
    }

    /** Removes the held keys whose names pass the test. */
    public void removeIf(Predicate<Slice> test) {
        List<Slice> doomed = new ArrayList<>();
        for (long entry = keys.first(); entry != NONE; entry = keys.next(entry)) {
            if (test.test(keys.name(entry))) {
                doomed.add(keys.name(entry).copy());
            }
        }
        doomed.forEach(this::remove);
    }

    /** Lets go of any object that the key holds, and returns its entry or {@code NONE}. */
    private long vacate(Slice key) {
        long entry = keys.find(key);
        if (entry != NONE && Cell.tag(keys.value(entry)) == Cell.LISTED) {
            values.remove(Cell.body(keys.value(entry)));
        }
        return entry;
    }

    private void write(long entry, Slice key, Value value, int oldRoom, long expiresAtMillis) {
        int size = SmallValues.sizeOf(value);
        if (size < 0) {
            values.add(value, rewrite(entry, key, Cell.LISTED, ValueList.PLACE_SIZE, expiresAtMillis));
            return;
        }
        // Room for less than a usual element would only be wasted.
        int room = size < 256 || value instanceof StoredValue ? size : size + size / 8;
        boolean fits = size <= oldRoom && size > oldRoom / 2;
        SmallValues.pack(value, rewrite(entry, key, Cell.PACKED, fits ? oldRoom : room, expiresAtMillis));
    }

    /** Returns the body to fill. A key keeps its room for an expiry, as one that had one is likely to get another. */
    private Slice rewrite(long entry, Slice key, byte tag, int bodySize, long expiresAtMillis) {
        boolean hasRoom = expiresAtMillis != NO_EXPIRY || (entry != NONE && Cell.hasRoomForExpiry(keys.value(entry)));
        return Cell.start(keys.replace(entry, key, Cell.size(bodySize, hasRoom)), tag, hasRoom, expiresAtMillis);
    }
}
