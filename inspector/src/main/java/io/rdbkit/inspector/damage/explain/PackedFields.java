package io.rdbkit.inspector.damage.explain;

import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.ListpackCursor;
import io.rdbkit.encodings.ZiplistCursor;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.inspector.ExplainedField.Role;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.Packing;
import java.io.IOException;
import java.util.function.LongFunction;

/** Cuts a ziplist, listpack, zipmap or intset into fields, where its cursor says that they lie. */
final class PackedFields {
    private static final int DAMAGE_BYTES = 8;

    private final FieldSink sink;
    private final Packing packing;
    private final Level level;
    private final long offset;
    private final byte[] array;
    private final int start;
    private final int end;

    /** Where in the array the next field starts. */
    private int at;

    private int entryCount;

    /** The structure is a range of the array, and its first byte is shown as being at {@code offset}. */
    PackedFields(FieldSink sink, Packing packing, Level level, long offset, byte[] array, int start, int length) {
        this.sink = sink;
        this.packing = packing;
        this.level = level;
        this.offset = offset;
        this.array = array;
        this.start = start;
        end = start + length;
        at = start;
    }

    /** Shows the header as it is stored. Whether it is right is for the cursor to say. */
    void header() throws IOException {
        if (packing == Packing.ZIPMAP) {
            headerField(1, "pair count", count -> count >= 254 ? "too many to say here" : Long.toString(count));
        } else if (packing == Packing.INTSET) {
            headerField(4, "width", width -> Words.count(width, "byte") + " for each integer");
            headerField(4, "count", Long::toString);
        } else {
            headerField(4, "size", size -> Words.count(size, "byte"));
            if (packing == Packing.ZIPLIST) {
                headerField(4, "last entry", last -> "at byte " + last + " of the ziplist");
            }
            headerField(2, "entry count", count -> count == 0xFFFF ? "too many to say here" : Long.toString(count));
        }
    }

    private void headerField(int size, String name, LongFunction<String> meaning) throws IOException {
        if (size <= end - at) {
            long value = Endian.getSignedLe(array, at, size) & ((1L << (8 * size)) - 1);
            field(size, packing.label() + "'s " + name, meaning.apply(value), Role.STRUCTURE);
        }
    }

    /** Shows an entry of a structure whose purpose is not known. */
    void entry(EntryCursor entry) throws IOException {
        String name = packing != Packing.ZIPMAP ? "entry " + entryCount : entryCount % 2 == 0 ? "field" : "value";
        entry(name, entry, Long.toString(entry.integer()), Role.DATA, "");
    }

    /** The cursor may be on a copy, so only its sizes are used. The number is what an integer entry means. */
    void entry(String name, EntryCursor entry, String number, Role role, String note) throws IOException {
        Role framing = role == Role.HIDDEN ? role : Role.STRUCTURE;
        int dataStart = at + entry.dataOffset() - entry.entryOffset();
        int entryEnd = at + entry.entrySize();
        int length = entry.dataLength();
        if (entry instanceof ZiplistCursor ziplist) {
            String previous = Words.count(ziplist.previousSize(), "byte");
            field(ziplist.tagOffset() - entry.entryOffset(), "previous entry's size", previous, framing);
        }
        if (packing == Packing.ZIPMAP) {
            int spareCountSize = entryCount % 2;
            field(dataStart - at - spareCountSize, name + "'s length", Words.count(length, "byte"), framing);
            field(spareCountSize, "spare count", Words.count(entryEnd - dataStart - length, "byte"), framing);
        } else if (entry.isInteger() && length == 0) {
            field(dataStart - at, name, Words.noted(number, note), role);
        } else {
            String form = entry.isInteger()
                    ? "integer of " + 8 * length + " bits"
                    : "string of " + Words.count(length, "byte");
            field(dataStart - at, name + "'s tag", form, framing);
        }
        if (entry.isInteger()) {
            field(length, name, Words.noted(number, note), role);
        } else {
            run(length, name, role, note);
        }
        if (entry instanceof ListpackCursor listpack) {
            String size = Words.count(dataStart + (long) length - (entryEnd - entry.entrySize()), "byte");
            String width = listpack.hasWideBackLength() ? "a byte wider than needed, as older servers write it" : "";
            field(entryEnd - at, "back length", Words.noted(size, width), framing);
        } else if (entryEnd > at) {
            run(entryEnd - at, "spare bytes", Role.HIDDEN, "hidden: unused, and may be left from an earlier value");
        }
        entryCount++;
    }

    void endMark() throws IOException {
        field(end - at, "end mark", "the " + packing.label() + " ends", Role.STRUCTURE);
    }

    /** Shows the entries that come before a wrong or missing end mark, and returns where they end in the structure. */
    int entriesBefore(int length) throws IOException {
        EntryCursor entries = Mended.cursorOn(packing, array, start, length);
        while (Mended.next(entries)) {
            entry(entries);
        }
        return at - start;
    }

    /** Shows a fault that lies {@code within} bytes into this structure. */
    void damage(long within, RdbException fault) throws IOException {
        int bad = start + (int) Math.min(within, end - start);
        if (bad == end - 1 && entryCount == 0 && array[bad] != (byte) 0xFF && at < bad) {
            entriesBefore(bad - start);
        }
        if (bad > at) {
            run(bad - at, "broken entry", Role.SKIPPED, "");
        }
        sink.addDamage(level, offset + bad - start, Bytes.of(array, bad, Math.min(DAMAGE_BYTES, end - bad)), fault);
    }

    private void field(int size, String name, String meaning, Role role) throws IOException {
        sink.add(level, offset + at - start, Bytes.of(array, at, size), name, meaning, role);
        at += size;
    }

    private void run(int size, String name, Role role, String note) throws IOException {
        ByteRun run = new ByteRun(sink, level, offset + at - start, name, role);
        run.write(array, at, size);
        run.finish(note);
        at += size;
    }
}
