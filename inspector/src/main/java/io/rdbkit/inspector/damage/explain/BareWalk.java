package io.rdbkit.inspector.damage.explain;

import io.rdbkit.encodings.EncodingException;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.inspector.Explanation;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.Packing;
import java.io.IOException;

/** Explains a ziplist, listpack, zipmap or intset with nothing round it. */
public final class BareWalk {
    private BareWalk() {}

    public static void explain(Content content, Explanation.Format format, FieldSink sink) throws IOException {
        Packing packing = Packing.valueOf(format.name());
        byte[] bytes = content.whole();
        sink.checkMarkIsWithin(bytes.length);
        PackedFields fields = new PackedFields(sink, packing, Level.RECORD, 0, bytes, 0, bytes.length);
        fields.header();
        RdbException fault;
        if (isCutShort(packing, bytes)) {
            int end = fields.entriesBefore(bytes.length);
            fault = new RdbException(
                    RdbException.Kind.TRUNCATED,
                    end,
                    "the rest of a " + packing.label() + " of " + Words.count(declaredSize(bytes), "byte"),
                    "the end after " + bytes.length);
        } else {
            try {
                EntryCursor entries = packing.newCursor();
                entries.reset(bytes, 0, bytes.length);
                while (entries.next()) {
                    fields.entry(entries);
                }
                fields.endMark();
                sink.flush();
                return;
            } catch (EncodingException e) {
                fault = new RdbException(RdbException.Kind.DAMAGED, e.offset(), e.expected(), e.found());
            }
        }
        fields.damage(fault.offset().orElseThrow(), fault);
        throw fault.inSource(content.name())
                .advise("Check that all of the bytes were copied. If they are no " + packing.label()
                        + ", name their format with --as.");
    }

    /** Whether a ziplist or listpack stops early, rather than having a wrong size. */
    private static boolean isCutShort(Packing packing, byte[] bytes) {
        return (packing == Packing.ZIPLIST || packing == Packing.LISTPACK)
                && bytes.length >= 4
                && declaredSize(bytes) > bytes.length
                && bytes[bytes.length - 1] != (byte) 0xFF;
    }

    static long declaredSize(byte[] bytes) {
        return bytes.length < 4 ? -1 : Integer.toUnsignedLong(Endian.getIntLe(bytes, 0));
    }
}
