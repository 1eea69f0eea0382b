package io.rdbkit.inspector.text.imports;

import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;

/** Checks values that are given in stored form, whose wrong length would garble all that follows them. */
final class OpaqueValues {
    interface Opener {
        RecordDecoder open() throws IOException;
    }

    private OpaqueValues() {}

    /** Walks the value of the object that has just ended, and returns the decoder, which is still on its record. */
    static RecordDecoder check(Draft draft, Opener opener, JsonInput in) throws IOException {
        String found;
        try {
            RecordDecoder record = opener.open();
            record.value().skip();
            long extra = draft.recordLength() - record.input().offset();
            if (extra == 0) {
                return record;
            }
            found = "bytes after its end: " + extra;
        } catch (RdbException e) {
            found = e.kind() == RdbException.Kind.TRUNCATED
                    ? "one that is cut short"
                    : e.found() + " in place of " + e.expected();
        }
        throw in.errorIn(Field.VALUE, "a payload as it was exported", found);
    }
}
