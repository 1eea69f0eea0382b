package io.rdbkit.inspector.text.imports;

import io.rdbkit.converter.encode.ValueEncoder;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;

/** Checks values that are given in stored form, whose wrong length would garble all that follows them. */
final class StoredValues {
    interface Opener {
        RecordDecoder open() throws IOException;
    }

    private StoredValues() {}

    /**
     * Gives the encoder the value of the object that has just ended, and walks it. It returns the decoder, which is
     * still on its record.
     */
    static RecordDecoder check(StoredType form, ByteView stored, ValueEncoder encoder, Opener opener, JsonInput in)
            throws IOException {
        encoder.begin(form.type());
        stored.writeTo(encoder.stored(form));
        encoder.end();
        String found;
        try {
            RecordDecoder record = opener.open();
            record.value().skip();
            long extra = encoder.recordLength() - record.input().offset();
            if (extra == 0) {
                return record;
            }
            found = "bytes after its end: " + extra;
        } catch (RdbException e) {
            if (e.line().isPresent()) {
                throw e;
            }
            found = e.kind() == RdbException.Kind.TRUNCATED
                    ? "one that is cut short"
                    : e.found() + " in place of " + e.expected();
        }
        throw in.errorIn(Field.VALUE, "a payload as it was exported", found);
    }
}
