package io.rdbkit.encodings;

import static io.rdbkit.encodings.internal.ListpackFormat.HEADER_SIZE;
import static java.util.Objects.requireNonNull;

import io.rdbkit.encodings.internal.ListpackFormat;
import io.rdbkit.encodings.internal.ListpackWriter;
import java.util.function.Consumer;

/**
 * An editable listpack; {@link ListpackCursor} has the layout. Each entry ends with its own size, so an edit moves
 * the entries after it and changes none of them.
 */
public final class Listpack extends PackedBuffer {
    /**
     * How to write the back length of a string of exactly 16378, 2097146 or 268435450 bytes. A server misreads the
     * form that is not its own. All other entries are the same under both rules.
     */
    public enum BackLengthRule {
        /** A byte wider than needed, as in servers built before May 2026, such as Redis 5.0 to 7.4. */
        WIDE,
        /** As narrow as can be, as in servers built since, such as Redis 8.8. */
        NARROW
    }

    private final byte[] scratch = new byte[16];
    private BackLengthRule rule;

    private Listpack(BackLengthRule rule) {
        super(new ListpackCursor(), HEADER_SIZE);
        this.rule = requireNonNull(rule);
    }

    /** Makes an empty listpack with the {@linkplain BackLengthRule#WIDE wide} rule. */
    public static Listpack empty() {
        return withCapacity(0);
    }

    /** Makes an empty listpack that can grow to {@code byteCount}, from 0 to 1 GiB, without a new array. */
    public static Listpack withCapacity(int byteCount) {
        return withCapacity(byteCount, BackLengthRule.WIDE);
    }

    /** Makes an empty listpack with a capacity and a back-length rule. */
    public static Listpack withCapacity(int byteCount, BackLengthRule rule) {
        Listpack list = new Listpack(rule);
        list.adoptEmpty(new ListpackWriter(), byteCount);
        return list;
    }

    /**
     * Validates and copies a listpack. A count of 65535 in its header becomes the true count if that is lower. Its
     * rule is that of the first entry that shows one, and otherwise the wide one.
     *
     * @throws EncodingException if it is damaged
     */
    public static Listpack from(byte[] bytes) {
        Listpack list = new Listpack(BackLengthRule.WIDE);
        list.adopt(bytes.clone(), bytes.length);
        for (int at = HEADER_SIZE; at < list.end(); at = list.cursor.nextOffset) {
            ListpackCursor entry = list.decode(at);
            if (ListpackFormat.isDisputedString(entry.dataLength)) {
                list.rule = entry.hasWideBackLength() ? BackLengthRule.WIDE : BackLengthRule.NARROW;
                break;
            }
        }
        return list;
    }

    static Listpack transcoded(PackedBuffer source, BackLengthRule rule) {
        ListpackWriter writer = new ListpackWriter();
        writer.useWideBackLengths(rule == BackLengthRule.WIDE);
        Listpack list = new Listpack(rule);
        list.adoptTranscoded(writer, source);
        return list;
    }

    /**
     * Checks the header and the end mark, in constant time.
     *
     * @throws EncodingException if either is wrong
     */
    public static void validateShallow(byte[] bytes) {
        new ListpackCursor().reset(bytes, 0, bytes.length);
    }

    /**
     * Checks everything, under either back-length rule, and passes each sound entry to the callback.
     *
     * @throws EncodingException at the first damage
     */
    public static void validateDeep(byte[] bytes, Consumer<? super EntryLayout> callback) {
        EntryLayout.walk(new ListpackCursor(), bytes, bytes.length, callback);
    }

    /** The rule by which new and merged entries are written. {@link #toListpack} makes a copy under the other. */
    public BackLengthRule backLengthRule() {
        return rule;
    }

    @Override
    public void addAll(PackedList other) {
        // No server could read a list that mixed the two rules.
        Listpack source =
                other instanceof Listpack listpack && listpack.rule == rule ? listpack : other.toListpack(rule);
        int seam = end();
        int length = source.end() - HEADER_SIZE;
        splice(seam, seam, length, source.count);
        System.arraycopy(source.array, HEADER_SIZE, array, seam, length);
    }

    @Override
    void insert(int at, PackedValue value) {
        put(at, at, value, 1);
    }

    @Override
    void replace(int at, PackedValue value) {
        put(at, after(at), value, 0);
    }

    @Override
    void delete(int from, int to, int entryCount) {
        splice(from, to, 0, -entryCount);
    }

    private void put(int from, int to, PackedValue value, int countChange) {
        // An integer is encoded with its one-byte back length, which is left off here and written like a string's.
        int tagEnd = value.isInteger()
                ? ListpackFormat.putInteger(scratch, 0, value.integer()) - 1
                : ListpackFormat.putStringTag(scratch, 0, value.stringLength());
        long bodySize = (long) tagEnd + value.stringLength();
        boolean wide = rule == BackLengthRule.WIDE;
        splice(from, to, bodySize + ListpackFormat.backLengthSize((int) bodySize, wide), countChange);
        ListpackFormat.putBackLength(array, value.write(scratch, tagEnd, array, from), (int) bodySize, wide);
    }

    private void splice(int from, int to, long gap, int countChange) {
        moveTail(to, from + gap);
        count += countChange;
        ListpackFormat.putHeader(array, byteCount, count);
    }

    /** Reads a back length from its last byte to its first, which finds the width under either rule. */
    @Override
    int before(int at) {
        int bodySize = 0;
        int shift = 0;
        do {
            bodySize |= (array[--at] & 0x7F) << shift;
            shift += 7;
        } while (array[at] < 0);
        return at - bodySize;
    }

    @Override
    ListpackCursor decode(int at) {
        ListpackCursor entry = (ListpackCursor) cursor;
        entry.decode(at);
        return entry;
    }

    @Override
    void writeHeader(int lastOffset) {
        ListpackFormat.putHeader(array, byteCount, count);
    }

    @Override
    EntryCursor newCursor() {
        return new ListpackCursor();
    }
}
