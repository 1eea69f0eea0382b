package io.rdbkit.encodings;

import java.util.ConcurrentModificationException;
import java.util.Optional;

/**
 * A place in a {@link PackedList}. An edit moves bytes, so it ends the use of every entry obtained before it: they
 * then throw {@link ConcurrentModificationException}. Go on from the entry that the edit returns.
 */
public final class PackedEntry {
    private final PackedBuffer list;
    private final int offset;
    private final long edition;

    PackedEntry(PackedBuffer list, int offset) {
        this.list = list;
        this.offset = offset;
        edition = list.edition;
    }

    /** A copy of the value, to be read as an integer, as bytes or as text. */
    public PackedValue value() {
        return PackedValue.at(list.decode(offset()));
    }

    /** Whether the entry has this value. Nothing is copied, and no integer is turned into text. */
    public boolean hasValue(PackedValue value) {
        return value.isAt(list.decode(offset()));
    }

    /** Bytes from the start of the list to this entry. */
    public int offset() {
        if (edition != list.edition) {
            throw new ConcurrentModificationException("the list was edited after this entry was obtained");
        }
        return offset;
    }

    /** The entry after this one. */
    public Optional<PackedEntry> next() {
        return list.entryAt(list.after(offset()));
    }

    /** The entry before this one. */
    public Optional<PackedEntry> previous() {
        return offset() == list.headerSize ? Optional.empty() : list.entryAt(list.before(offset));
    }

    /**
     * Searches from this entry on, passing over {@code skip} entries after each comparison. With a skip of 1, it
     * searches a hash's fields and not their values.
     *
     * @throws IllegalArgumentException if the skip is negative
     */
    public Optional<PackedEntry> find(PackedValue value, int skip) {
        if (skip < 0) {
            throw new IllegalArgumentException("negative skip: " + skip);
        }
        int at = offset();
        while (at < list.end() && !value.isAt(list.decode(at))) {
            at = list.skip(list.cursor.nextOffset, skip);
        }
        return list.entryAt(at);
    }

    /** Inserts a value before this entry, and returns the new entry. */
    public PackedEntry insertBefore(PackedValue value) {
        return list.insertEntry(offset(), value);
    }

    /** Inserts a value after this entry, and returns the new entry. */
    public PackedEntry insertAfter(PackedValue value) {
        return list.insertEntry(list.after(offset()), value);
    }

    /** Changes this entry's value, and returns the new entry. */
    public PackedEntry replace(PackedValue value) {
        list.replace(offset(), value);
        return new PackedEntry(list, offset);
    }

    /** Deletes this entry, and returns the one that followed it. */
    public Optional<PackedEntry> delete() {
        list.delete(offset(), list.after(offset), 1);
        return list.entryAt(offset);
    }

    PackedBuffer list() {
        return list;
    }

    @Override
    public String toString() {
        return edition == list.edition ? value() + " at byte " + offset : "an outdated entry";
    }
}
