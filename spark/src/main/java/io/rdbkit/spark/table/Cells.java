package io.rdbkit.spark.table;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.RdbReader;
import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.jspecify.annotations.Nullable;

/** Copies borrowed bytes into Spark's forms. A row is held whole, so one huge value is refused before it fills the heap. */
final class Cells {
    /** About what the heap spends on a small array, besides its bytes. */
    private static final int OVERHEAD_BYTES = 32;

    private final String file;
    private final RdbReader reader;
    private final int maxValueBytes;
    private final byte[] chunk = new byte[16 << 10];
    private long room;

    Cells(String file, RdbReader reader, int maxValueBytes) {
        this.file = file;
        this.reader = reader;
        this.maxValueBytes = maxValueBytes;
    }

    static InternalRow struct(@Nullable Object... fields) {
        return new GenericInternalRow(fields);
    }

    static ArrayData array(List<?> elements) {
        return new GenericArrayData(elements.toArray());
    }

    void beginValue() {
        room = maxValueBytes;
    }

    byte[] copy(ByteView bytes) throws IOException {
        spend(bytes.length() + OVERHEAD_BYTES);
        return bytes.isInMemory()
                ? Arrays.copyOfRange(bytes.array(), bytes.offset(), bytes.offset() + (int) bytes.length())
                : bytes.open().readAllBytes();
    }

    byte[] string() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        InputStream in = reader.openString();
        for (int count; (count = in.read(chunk)) >= 0; ) {
            spend(count);
            out.write(chunk, 0, count);
        }
        return out.toByteArray();
    }

    byte[] asStored() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        reader.copyValueTo(new FilterOutputStream(out) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                spend(length);
                out.write(bytes, offset, length);
            }
        });
        return out.toByteArray();
    }

    private void spend(long byteCount) throws IOException {
        room -= byteCount;
        if (room < 0) {
            throw new IOException(file + ", offset " + reader.offset() + ", key \""
                    + reader.key().toBytes().abbreviate(100) + "\": the value takes more than " + maxValueBytes
                    + " bytes in a row. Leave out its column, filter the key out by name, or raise the option"
                    + " maxValueBytes.");
        }
    }
}
