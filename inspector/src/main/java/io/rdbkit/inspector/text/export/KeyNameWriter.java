package io.rdbkit.inspector.text.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;

/** A line for each key, in the form of {@link Bytes#toString()}. */
public final class KeyNameWriter implements RecordWriter {
    private final OutputBuffer out;

    public KeyNameWriter(Outlet outlet) {
        out = new OutputBuffer(outlet, BUFFER_LIMIT);
    }

    @Override
    public boolean writeKey(RecordDecoder in) throws IOException {
        RdbString key = in.key();
        if (needsNoEscape(key.array(), key.offset(), (int) key.length())) {
            key.writeTo(out);
        } else {
            out.write(key.copyFromMemory().toString().getBytes(UTF_8));
        }
        out.write('\n');
        return true;
    }

    private static boolean needsNoEscape(byte[] name, int offset, int length) {
        for (int at = offset; at < offset + length; at++) {
            if (name[at] < ' ' || name[at] > '~' || name[at] == '\\') {
                return false;
            }
        }
        return true;
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }
}
