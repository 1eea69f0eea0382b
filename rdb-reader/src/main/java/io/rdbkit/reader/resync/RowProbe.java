package io.rdbkit.reader.resync;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Layout;
import io.rdbkit.reader.decode.RdbInput;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.RowDecoder;
import io.rdbkit.reader.decode.Shape;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;

/**
 * Has the decoder try the bytes at any offset as one row of a collection, as {@link Probe} does for records. It opens
 * a made-up value with endless rows, and moves the decoder's input under it. A row longer than {@link Window#REACH}
 * does not read, so nothing is ever put in a temporary file.
 */
public final class RowProbe {
    private static final int LONG_LENGTH = 0x81;
    private static final int MADE_UP_BYTES = 32;

    /** Two rows of a hash whose expiry, field and value are all one zero byte. */
    private static final int ZEROS_FOR_A_HOLE = 6;

    private final Image image;
    private final Window window;
    private final StoredType type;
    private final RecordDecoder decoder;
    private final RdbInput in;
    private Elements row;
    private long end;

    RowProbe(Image image, Window window, StoredType type) throws IOException {
        this.image = image;
        this.window = window;
        this.type = type;
        decoder = RecordDecoder.detached(image.name(), new FileHeader(type.sinceVersion(), type.owner(), Map.of()));
        in = decoder.input();
        in.useForTrials();
        in.limitExpandedLength(Window.REACH);
        row = open(decoder, type);
    }

    /** Whether this type's rows can be read with nothing from the value's start. */
    public static boolean canRead(StoredType type) {
        return type.layout().shape() == Shape.ROWS && !type.layout().usesTemplate();
    }

    /** Whether a row of this type that has no expiry is a string key, byte for byte: zero, field, value. */
    public static boolean hasKeyLikeRows(StoredType type) {
        return type == StoredType.HASH_EXPIRING || type == StoredType.HASH_EXPIRING_PRERELEASE;
    }

    private static Elements open(RecordDecoder decoder, StoredType type) throws IOException {
        // The type and an empty name; any earliest expiry; the count; and for an array, no insert position.
        ByteBuffer start = ByteBuffer.allocate(MADE_UP_BYTES).put((byte) type.code());
        start.position(2 + (type.layout().lead() == Layout.Lead.EARLIEST_EXPIRY ? Long.BYTES : 0));
        start.put((byte) LONG_LENGTH).putLong(Long.MAX_VALUE);
        decoder.input().pointAt(start.array(), 0, MADE_UP_BYTES, 0);
        decoder.resume(0, RecordDecoder.FRAMING);
        decoder.next();
        return decoder.elements();
    }

    /** Returns how many rows a key of this type claims, or -1, and leaves {@link #end()} at its first row. */
    public long readCount(Trial key) throws IOException {
        row = open(decoder, type);
        window.point(in, key.valueStart);
        try {
            row.begin(in);
            end = in.offset();
            return ((RowDecoder) row).declaredCount();
        } catch (RdbException e) {
            return -1;
        } finally {
            row = open(decoder, type);
        }
    }

    /** Whether the bytes at the offset have the outline of a row. */
    public boolean read(long offset) throws IOException {
        if (offset >= image.size() || isZeros(offset)) {
            return false;
        }
        window.point(in, offset);
        try {
            row.next();
            end = in.offset();
            return true;
        } catch (RdbException e) {
            return false;
        }
    }

    /** Whether a row at this offset would be part of a hole of zeros. */
    public boolean isZeros(long offset) throws IOException {
        int count = 0;
        while (count < ZEROS_FOR_A_HOLE && window.byteAt(offset + count) == 0) {
            count++;
        }
        return count == ZEROS_FOR_A_HOLE;
    }

    /** The row that was read last. It is borrowed until the search that made this probe is next used. */
    public Elements row() {
        return row;
    }

    /** Where that row ends. */
    public long end() {
        return end;
    }
}
