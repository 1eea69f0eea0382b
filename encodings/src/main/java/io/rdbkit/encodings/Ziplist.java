package io.rdbkit.encodings;

import static io.rdbkit.encodings.internal.ZiplistFormat.HEADER_SIZE;
import static io.rdbkit.encodings.internal.ZiplistFormat.WIDE_PREVIOUS;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.encodings.internal.ZiplistFormat;
import io.rdbkit.encodings.internal.ZiplistWriter;
import java.util.function.Consumer;

/**
 * An editable ziplist; {@link ZiplistCursor} has the layout.
 *
 * <p>Each entry starts with the size of the one before it, in one byte or five. An edit can thus widen the next
 * entry, which can widen the one after it, to the end of the list. That cascade takes linear time and at most one
 * new array. It also means that deleting can grow a ziplist.
 */
public final class Ziplist extends PackedBuffer {
    /** The bytes that an entry gains when its previous size goes from one byte to five. */
    private static final int WIDENING = 4;

    private final byte[] scratch = new byte[16];

    private Ziplist() {
        super(new ZiplistCursor(), HEADER_SIZE);
    }

    /** Makes an empty ziplist. */
    public static Ziplist empty() {
        return withCapacity(0);
    }

    /** Makes an empty ziplist that can grow to {@code byteCount}, from 0 to 1 GiB, without a new array. */
    public static Ziplist withCapacity(int byteCount) {
        Ziplist list = new Ziplist();
        list.adoptEmpty(new ZiplistWriter(), byteCount);
        return list;
    }

    /**
     * Validates and copies a ziplist. A count of 65535 in its header becomes the true count if that is lower.
     *
     * @throws EncodingException if it is damaged
     */
    public static Ziplist from(byte[] bytes) {
        Ziplist list = new Ziplist();
        list.adopt(bytes.clone(), bytes.length);
        return list;
    }

    static Ziplist transcoded(PackedBuffer source) {
        Ziplist list = new Ziplist();
        list.adoptTranscoded(new ZiplistWriter(), source);
        return list;
    }

    /**
     * Checks the header and the end mark, in constant time.
     *
     * @throws EncodingException if either is wrong
     */
    public static void validateShallow(byte[] bytes) {
        new ZiplistCursor().reset(bytes, 0, bytes.length);
    }

    /**
     * Checks everything, and passes each sound entry to the callback.
     *
     * @throws EncodingException at the first damage
     */
    public static void validateDeep(byte[] bytes, Consumer<? super EntryLayout> callback) {
        EntryLayout.walk(new ZiplistCursor(), bytes, bytes.length, callback);
    }

    @Override
    public void addAll(PackedList other) {
        if (other.isEmpty()) {
            return;
        }
        Ziplist source = other instanceof Ziplist ziplist ? ziplist : other.toZiplist();
        int seam = end();
        int previousSize = sizeBefore(seam);
        int length = source.end() - HEADER_SIZE;
        int lastOffset = seam + source.lastOffset() - HEADER_SIZE;
        reserve((long) byteCount + length + source.cascadeGrowth(HEADER_SIZE, previousSize));
        moveTail(seam, (long) seam + length);
        System.arraycopy(source.array, HEADER_SIZE, array, seam, length);
        count += source.count;
        writeHeader(lastOffset);
        splice(seam, seam, 0, previousSize, false, 0);
    }

    @Override
    void insert(int at, PackedValue value) {
        int tagEnd = encode(ZiplistFormat.putPreviousSize(scratch, 0, sizeBefore(at)), value);
        long size = (long) tagEnd + value.stringLength();
        // Redis keeps the next entry's wide field after a tiny entry, so that an insert never shrinks the list.
        splice(at, at, size, (int) Math.min(size, Integer.MAX_VALUE), size >= WIDENING, 1);
        value.write(scratch, tagEnd, array, at);
    }

    @Override
    void replace(int at, PackedValue value) {
        ZiplistCursor old = decode(at);
        int tagSize = encode(0, value);
        if (old.nextOffset - old.tagOffset() == tagSize + value.stringLength()) {
            value.write(scratch, tagSize, array, old.tagOffset());
            edition++;
            return;
        }
        // Two steps, as in Redis: the fields that the first one widens stay wide.
        atomically(value.stringLength(), () -> {
            delete(at, after(at), 1);
            insert(at, value);
        });
    }

    @Override
    void delete(int from, int to, int entryCount) {
        splice(from, to, 0, sizeBefore(from), true, -entryCount);
    }

    /** Puts the tag, and an integer's data, in the scratch array. */
    private int encode(int at, PackedValue value) {
        return value.isInteger()
                ? ZiplistFormat.putInteger(scratch, at, value.integer())
                : ZiplistFormat.putStringTag(scratch, at, value.stringLength());
    }

    /**
     * Replaces a range of entries by a gap, and tells the entry after it that its predecessor has {@code
     * previousSize}. Only that one entry may be narrowed; a cascade never narrows.
     */
    private void splice(int from, int to, long gap, int previousSize, boolean mayNarrow, int countChange) {
        boolean narrows = mayNarrow && previousSize < WIDE_PREVIOUS && isWide(to);
        int growth = cascadeGrowth(to, previousSize);
        int lastFromEnd = byteCount - lastOffset();
        moveTail(narrows ? to + WIDENING : to, from + gap + growth);
        int at = from + (int) gap;
        if (narrows) {
            array[at] = 0; // What is left of the old field could pass for the start of a wide one.
        }
        // The entries to be widened now lie too far on by the growth to come. Each takes up four bytes of that.
        for (; growth > 0; growth -= WIDENING) {
            int size = decode(at + growth).entrySize();
            int tagOffset = ZiplistFormat.putPreviousSize(array, at, previousSize);
            System.arraycopy(array, at + growth + 1, array, tagOffset, size - 1);
            previousSize = size + WIDENING;
            at += previousSize;
        }
        // The next field has room for its new value. If it was narrowed, the one after it changes too.
        for (int i = 0; i < 2 && at < end(); i++) {
            if (isWide(at)) {
                Endian.putIntLe(array, at + 1, previousSize);
            } else {
                array[at] = (byte) previousSize;
            }
            previousSize = decode(at).entrySize();
            at += previousSize;
        }
        count += countChange;
        writeHeader(at == end() ? at - previousSize : byteCount - lastFromEnd);
    }

    /** The bytes that the entries from {@code at} on would gain after an entry of {@code previousSize}. */
    private int cascadeGrowth(int at, int previousSize) {
        int growth = 0;
        while (previousSize >= WIDE_PREVIOUS && at < end() && !isWide(at)) {
            int size = decode(at).entrySize();
            at += size;
            previousSize = size + WIDENING;
            growth += WIDENING;
        }
        return growth;
    }

    private boolean isWide(int at) {
        return array[at] == (byte) WIDE_PREVIOUS;
    }

    private int lastOffset() {
        return Endian.getIntLe(array, 4);
    }

    private int sizeBefore(int at) {
        return at == end() ? at - lastOffset() : decode(at).previousSize();
    }

    @Override
    int before(int at) {
        return at - sizeBefore(at);
    }

    @Override
    ZiplistCursor decode(int at) {
        ZiplistCursor entry = (ZiplistCursor) cursor;
        entry.decode(at);
        return entry;
    }

    @Override
    void writeHeader(int lastOffset) {
        ZiplistFormat.putHeader(array, byteCount, lastOffset, count);
    }

    @Override
    EntryCursor newCursor() {
        return new ZiplistCursor();
    }
}
