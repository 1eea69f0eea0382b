package io.rdbkit.reader.resync;

import io.rdbkit.reader.ModuleCursor;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.RdbInput;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;

/** Has the decoder try the bytes at any offset as one field of a module's value, in the way of {@link RowProbe}. */
final class ModuleFieldProbe {
    private static final int HIGHEST_TAG = 5;

    private final Window window;
    private final RdbInput in;
    private final ModuleCursor fields;

    ModuleFieldProbe(Image image, Window window) throws IOException {
        this.window = window;
        RecordDecoder decoder = RecordDecoder.detached(image.name(), Landmarks.ASSUMED_HEADER);
        in = decoder.input();
        in.useForTrials();
        in.limitExpandedLength(Window.REACH);
        // The type, an empty name and the module's ID.
        byte[] start = {(byte) StoredType.MODULE.code(), 0, 0};
        in.pointAt(start, 0, start.length, 0);
        decoder.resume(0, RecordDecoder.FRAMING);
        decoder.next();
        fields = decoder.value().moduleFields();
    }

    /** Whether a field starts here. The tag that ends a value is never given to the decoder, which would stop for good. */
    boolean read(long offset) throws IOException {
        int tag = window.byteAt(offset);
        if (tag < 1 || tag > HIGHEST_TAG) {
            return false;
        }
        window.point(in, offset);
        try {
            return fields.next();
        } catch (RdbException e) {
            return false;
        }
    }

    /** Where the field ends that was read last. */
    long end() {
        return in.offset();
    }
}
