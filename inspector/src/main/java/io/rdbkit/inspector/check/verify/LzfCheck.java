package io.rdbkit.inspector.check.verify;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.Tracer;
import io.rdbkit.reader.decode.ValueReader;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Expands the LZF data that reading a value would leave alone: in long strings, and within a module's values. */
final class LzfCheck implements Tracer {
    private final byte[] discarded = new byte[32 * 1024];
    private @Nullable RdbException firstError;

    void checkStringValue(ValueReader value) throws IOException {
        if (value.peekStringLength() <= Limits.MAX_ELEMENT_BYTES_IN_MEMORY) {
            value.string();
        } else {
            drain(value.openString());
        }
    }

    /** Checks an element that has been read, which expanded it unless it waits in a temporary file. */
    void check(RdbString element) throws IOException {
        if (!element.isInMemory() && element.form() == RdbString.Form.LZF) {
            drain(element.open());
        }
    }

    /** Reads a value that has no decoder of its own to its end, and returns the first error in its strings. */
    @Nullable
    RdbException findInOpaqueValue(RecordDecoder record) throws IOException {
        firstError = null;
        record.traceValue(this);
        return firstError;
    }

    void checkMetadata(KeyPrefix.Metadata metadata, RecordDecoder record) throws IOException {
        firstError = null;
        metadata.trace(record, this);
        if (firstError != null) {
            throw record.input()
                    .damage(record.offset(), firstError.expected(), firstError.found() + " in key metadata");
        }
    }

    private void drain(InputStream in) throws IOException {
        int count;
        do {
            count = in.read(discarded);
        } while (count >= 0);
    }

    @Override
    public void string(String name, RdbString string, long dataOffset, long end) throws IOException {
        try {
            string.expand();
            check(string);
        } catch (RdbException e) {
            firstError = firstError == null ? e : firstError;
        }
    }

    @Override
    public void number(String name, Form form, long start, Bytes stored, long value) {}
}
