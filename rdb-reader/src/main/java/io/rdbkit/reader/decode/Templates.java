package io.rdbkit.reader.decode;

import static java.util.Objects.requireNonNull;

import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** The lists of field names that a file's template hashes refer to. The threads that read one file share it. */
public final class Templates {
    private static final int HEAP_FOR_EACH_TEMPLATE = 128;
    private static final int HEAP_FOR_EACH_FIELD = 24;
    private static final String NAME = "hash templates";
    private static final Comparator<byte[]> FIELD_ORDER =
            (a, b) -> a.length == b.length ? Arrays.compareUnsigned(a, b) : a.length - b.length;

    private final AtomicLong heapBytes = new AtomicLong();
    private final Map<Long, List<byte[]>> fieldsById = new ConcurrentHashMap<>();

    private volatile boolean hasUnsorted;

    Templates() {}

    /** Whether the fields rise strictly, as Redis demands: by their lengths, and then by their bytes. */
    public static boolean isSorted(List<byte[]> fields) {
        return IntStream.range(1, fields.size())
                .allMatch(i -> FIELD_ORDER.compare(fields.get(i - 1), fields.get(i)) < 0);
    }

    /** Whether any template so far is not {@linkplain #isSorted sorted}. */
    public boolean hasUnsorted() {
        return hasUnsorted;
    }

    /** Reads a template's record and returns its number. Reading the same record again changes nothing. */
    long define(RdbInput in) throws IOException {
        long start = in.offset();
        long id = in.readLength("template's number");
        List<byte[]> fields = readFields(in);
        if (!fieldsById.containsKey(id)) {
            long size = HEAP_FOR_EACH_TEMPLATE;
            for (byte[] field : fields) {
                size += HEAP_FOR_EACH_FIELD + field.length;
            }
            Limits.checkGathered(heapBytes.get() + size, NAME, in, start);
            heapBytes.addAndGet(size);
        }
        if (!isSorted(fields)) {
            hasUnsorted = true;
        }
        List<byte[]> earlier = fieldsById.putIfAbsent(id, fields);
        if (earlier != null && !Arrays.deepEquals(earlier.toArray(), fields.toArray())) {
            throw in.damage(start, "a new template number", Long.toUnsignedString(id) + " again, with other fields");
        }
        return id;
    }

    /** The fields of a template that was defined. Do not change them. */
    public List<byte[]> fields(long id) {
        return requireNonNull(fieldsById.get(id));
    }

    List<byte[]> fields(long id, RdbInput in, long offset) throws RdbException {
        List<byte[]> fields = fieldsById.get(id);
        if (fields == null) {
            throw in.damage(offset, "the number of a template that came earlier", Long.toUnsignedString(id));
        }
        return fields;
    }

    static List<byte[]> readInline(RdbInput in) throws IOException {
        long start = in.offset();
        long form = in.readLength("form of the template's fields");
        if (form == 1) {
            return readFields(in);
        }
        if (form != 0) {
            throw in.damage(start, "template fields of form 0 or 1", Long.toUnsignedString(form));
        }
        List<byte[]> fields = new ArrayList<>();
        RdbString field = new RdbString();
        PackedNode node = new PackedNode(Packing.LISTPACK);
        node.read(in);
        long size = 0;
        for (EntryCursor entry = node.open(); node.next("template's field"); ) {
            field.set(entry);
            size += HEAP_FOR_EACH_FIELD + field.length();
            Limits.checkGathered(size, NAME, in, start);
            fields.add(field.copyFromMemory().toByteArray());
        }
        return fields;
    }

    private static List<byte[]> readFields(RdbInput in) throws IOException {
        List<byte[]> fields = new ArrayList<>();
        RdbString field = new RdbString();
        long start = in.offset();
        long size = 0;
        for (long left = in.readCount("template's field count"); left > 0; left--) {
            field.readHeld(in, "template's field");
            size += HEAP_FOR_EACH_FIELD + field.length();
            Limits.checkGathered(size, NAME, in, start);
            fields.add(field.copyFromMemory().toByteArray());
        }
        return fields;
    }
}
