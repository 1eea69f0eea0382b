package io.rdbkit.encodings;

import io.rdbkit.encodings.internal.EntryWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The array, the walking and the size limit that both kinds of list share. The bytes are sound between edits. */
abstract sealed class PackedBuffer implements PackedList permits Listpack, Ziplist {
    final EntryCursor cursor;
    final int headerSize;

    byte[] array = {};
    int byteCount;
    int count;

    /** Changes with each edit, which is how an entry knows that it is outdated. */
    long edition;

    /** A field, so that tests can reach the limit exactly without gigabytes. */
    int maxByteCount = MAX_BYTE_COUNT;

    PackedBuffer(EntryCursor cursor, int headerSize) {
        this.cursor = cursor;
        this.headerSize = headerSize;
    }

    /** Puts the cursor on the entry at this offset. */
    abstract EntryCursor decode(int at);

    /** The offset of the entry before the entry or end mark at this offset. */
    abstract int before(int at);

    abstract void insert(int at, PackedValue value);

    abstract void replace(int at, PackedValue value);

    abstract void delete(int from, int to, int entryCount);

    /** Stores the header, given where the last entry is, or the end mark if there is none. */
    abstract void writeHeader(int lastOffset);

    /** A cursor of its own, for a walk that other reads may interrupt. */
    abstract EntryCursor newCursor();

    /** Takes over an array that starts with a list, which is validated and counted. */
    final void adopt(byte[] bytes, int length) {
        cursor.reset(bytes, 0, length);
        for (count = 0; cursor.next(); ) {
            count++;
        }
        array = bytes;
        byteCount = length;
        writeHeader(cursor.entryOffset);
    }

    final void adoptEmpty(EntryWriter writer, int capacity) {
        if (capacity < 0 || capacity > MAX_BYTE_COUNT) {
            throw new IllegalArgumentException("the capacity must be from 0 to 1 GiB, not " + capacity);
        }
        writer.start();
        writer.finish();
        adopt(Arrays.copyOf(writer.array(), Math.max(capacity, writer.size())), writer.size());
    }

    final void adoptTranscoded(EntryWriter writer, PackedBuffer source) {
        writer.transcode(source.entries());
        source.checkGrowthTo(writer.size());
        adopt(writer.array(), writer.size());
    }

    final EntryCursor entries() {
        EntryCursor entries = newCursor();
        entries.reset(array, 0, byteCount);
        return entries;
    }

    /** The offset of the end mark. */
    final int end() {
        return byteCount - 1;
    }

    final int after(int at) {
        return decode(at).nextOffset;
    }

    /** The offset so many entries on, or that of the end mark. */
    final int skip(int at, int entryCount) {
        for (int i = 0; i < entryCount && at < end(); i++) {
            at = after(at);
        }
        return at;
    }

    final Optional<PackedEntry> entryAt(int at) {
        return at == end() ? Optional.empty() : Optional.of(new PackedEntry(this, at));
    }

    final PackedEntry insertEntry(int at, PackedValue value) {
        insert(at, value);
        return new PackedEntry(this, at);
    }

    private void checkGrowthTo(long newByteCount) {
        if (newByteCount > maxByteCount && newByteCount > byteCount) {
            throw new IllegalStateException(
                    "the list would grow to " + newByteCount + " bytes, past the limit of " + maxByteCount);
        }
    }

    /** Makes room, or refuses. Every edit comes here before it changes anything. */
    final void reserve(long newByteCount) {
        checkGrowthTo(newByteCount);
        if (newByteCount > array.length) {
            array = Arrays.copyOf(array, (int) Math.max(newByteCount, Math.min(maxByteCount, array.length * 3L / 2)));
        }
    }

    /** Moves all the bytes from an offset on, and with them the end of the list. */
    final void moveTail(int from, long to) {
        reserve(to + byteCount - from);
        System.arraycopy(array, from, array, (int) to, byteCount - from);
        byteCount += (int) to - from;
        cursor.array = array;
        cursor.end = end();
        edition++;
    }

    /** Runs a few edits that add so many bytes of values, and undoes them all if one of them is refused. */
    final void atomically(long valueBytes, Runnable edits) {
        // However many cascades there are, each entry of 250 bytes or more gains 4 at most.
        if (byteCount + byteCount / 32L + valueBytes + 64 <= maxByteCount) {
            edits.run();
            return;
        }
        byte[] saved = toByteArray();
        long savedEdition = edition;
        try {
            edits.run();
        } catch (IllegalStateException refused) {
            adopt(saved, saved.length);
            edition = savedEdition;
            throw refused;
        }
    }

    @Override
    public int size() {
        return count;
    }

    @Override
    public int byteCount() {
        return byteCount;
    }

    @Override
    public int capacity() {
        return array.length;
    }

    @Override
    public void shrinkToFit() {
        if (array.length > byteCount) {
            array = toByteArray();
            cursor.array = array;
        }
    }

    @Override
    public PackedEntry addFirst(PackedValue value) {
        return insertEntry(headerSize, value);
    }

    @Override
    public PackedEntry addLast(PackedValue value) {
        return insertEntry(end(), value);
    }

    @Override
    public int deleteRange(int index, int count) {
        if (count < 0) {
            throw new IllegalArgumentException("negative count: " + count);
        }
        if (count == 0 || index >= size() || index < -size()) {
            return 0;
        }
        int deleted = Math.min(count, index < 0 ? -index : size() - index);
        int from = get(index).offset();
        delete(from, skip(from, deleted), deleted);
        return deleted;
    }

    @Override
    public Optional<PackedEntry> first() {
        return entryAt(headerSize);
    }

    @Override
    public Optional<PackedEntry> last() {
        return isEmpty() ? Optional.empty() : entryAt(before(end()));
    }

    @Override
    public PackedEntry get(int index) {
        if (index >= count || index < -count) {
            throw new IndexOutOfBoundsException("no index " + index + " among " + count + " entries");
        }
        int fromHead = index < 0 ? count + index : index;
        if (fromHead < count / 2) {
            return new PackedEntry(this, skip(headerSize, fromHead));
        }
        int at = end();
        for (int i = count; i > fromHead; i--) {
            at = before(at);
        }
        return new PackedEntry(this, at);
    }

    @Override
    public Ziplist toZiplist() {
        return Ziplist.transcoded(this);
    }

    @Override
    public Listpack toListpack(Listpack.BackLengthRule rule) {
        return Listpack.transcoded(this, rule);
    }

    @Override
    public byte[] toByteArray() {
        return Arrays.copyOf(array, byteCount);
    }

    @Override
    public List<EntryLayout> layout() {
        List<EntryLayout> layout = new ArrayList<>(count);
        EntryLayout.walk(newCursor(), array, byteCount, layout::add);
        return Collections.unmodifiableList(layout);
    }

    @Override
    public String describe() {
        return layout().stream()
                .map(entry -> entry + "\n")
                .collect(Collectors.joining("", this + "\n" + EntryLayout.HEADINGS + "\n", ""));
    }

    @Override
    public String toString() {
        return getClass().getSimpleName() + " of " + count + (count == 1 ? " entry" : " entries") + " in " + byteCount
                + " bytes";
    }
}
