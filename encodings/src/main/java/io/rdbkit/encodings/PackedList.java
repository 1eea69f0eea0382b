package io.rdbkit.encodings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A list of strings and integers in one byte array: a {@link Ziplist} or a {@link Listpack}. Edits give the bytes
 * that the same edits give in Redis. Those in the middle are made through a {@link PackedEntry}.
 *
 * <p>An edit that would grow a list past {@link #MAX_BYTE_COUNT} throws {@link IllegalStateException} and changes
 * nothing. A list is not thread-safe, even for reading, and equals only itself; compare {@link #values()} or {@link
 * #toByteArray()}.
 */
public sealed interface PackedList extends Iterable<PackedEntry> permits PackedBuffer {
    /** The size that no list grows past, as in Redis: 1 GiB. */
    int MAX_BYTE_COUNT = 1 << 30;

    /** The number of entries, also when it is too large for the header. */
    int size();

    /** Whether there are no entries. */
    default boolean isEmpty() {
        return size() == 0;
    }

    /** The length of {@link #toByteArray()}. */
    int byteCount();

    /** The byte size that the list can reach without a new array. */
    int capacity();

    /** Lowers the capacity to the byte size. */
    void shrinkToFit();

    /** Pushes a value at the head. */
    PackedEntry addFirst(PackedValue value);

    /** Pushes a value at the tail. */
    PackedEntry addLast(PackedValue value);

    /** Merges: appends the entries of a list of either kind, which may be this one and is otherwise unchanged. */
    void addAll(PackedList other);

    /**
     * Deletes {@code count} entries from {@code index} on, or as many as there are. The index is as for {@link #get}.
     *
     * @return the number deleted, which is 0 if there is no such index
     * @throws IllegalArgumentException if the count is negative
     */
    int deleteRange(int index, int count);

    /** The entry at the head. */
    Optional<PackedEntry> first();

    /** The entry at the tail. */
    Optional<PackedEntry> last();

    /**
     * Seeks from the nearer end. The head is 0 and the tail is -1.
     *
     * @throws IndexOutOfBoundsException if there is no such entry
     */
    PackedEntry get(int index);

    /** The first entry that has the value. */
    default Optional<PackedEntry> find(PackedValue value) {
        return first().flatMap(head -> head.find(value, 0));
    }

    /** The entries from head to tail. The iterator can remove them; any other edit ends its use. */
    @Override
    default Iterator<PackedEntry> iterator() {
        return new EntryIterator(first(), true);
    }

    /** The entries from tail to head, with an iterator like that of {@link #iterator()}. */
    default Iterable<PackedEntry> descending() {
        return () -> new EntryIterator(last(), false);
    }

    /** An unmodifiable copy of the values. */
    default List<PackedValue> values() {
        List<PackedValue> values = new ArrayList<>(size());
        forEach(entry -> values.add(entry.value()));
        return Collections.unmodifiableList(values);
    }

    /**
     * A live view of alternating fields and values, edited as {@code HSET} and {@code HDEL} do it. A look-up walks
     * the list. Its entries have no {@code setValue}.
     *
     * @throws IllegalStateException here or on use, while the number of entries is odd
     */
    default Map<PackedValue, PackedValue> asHash() {
        return new HashView(this);
    }

    /**
     * A live view of alternating members and scores, like {@link #asHash()}. As {@code ZADD} does, it keeps them
     * ordered by score, then by member, and refuses NaN. Reading a score that is no number throws {@link
     * EncodingException}.
     */
    default Map<PackedValue, Double> asSortedSet() {
        return new SortedSetView(this);
    }

    /** A new ziplist of the same values, each in its narrowest form. */
    Ziplist toZiplist();

    /** A new listpack of the same values, each in its narrowest form, for the servers that follow the given rule. */
    Listpack toListpack(Listpack.BackLengthRule rule);

    /** A copy of the encoded bytes. */
    byte[] toByteArray();

    /** How each entry is stored. */
    List<EntryLayout> layout();

    /** The layout as a table for people to read. Its form may change. */
    String describe();
}
