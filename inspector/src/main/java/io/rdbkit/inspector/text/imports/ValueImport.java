package io.rdbkit.inspector.text.imports;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.encode.CheckedSink;
import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.ValueType;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Parses the value of a line of any type into a sink, which checks it. */
final class ValueImport implements Closeable {
    private final CheckedSink sink;
    private final ElementInput element = new ElementInput();
    private final ByteString path = new ByteString();
    private final StreamImport streams;

    /** The input that the value is being read from, which gives the sink's objections their place. */
    private @Nullable JsonInput current;

    ValueImport(ValueSink encoder, KeyedHash hash) {
        sink = new CheckedSink(
                encoder,
                hash,
                (part, expected, found) -> requireNonNull(current).errorIn(part, expected, found));
        streams = new StreamImport(sink, element);
    }

    /** Whether the type has a case in {@link #read}. Any other is given as it is stored. */
    static boolean hasOwnForm(ValueType type) {
        return switch (type) {
            case STRING, JSON, LIST, SET, SORTED_SET, HASH, STREAM, ARRAY, PATH_HASH -> true;
            default -> false;
        };
    }

    void read(ValueType type, JsonInput in) throws IOException {
        current = in;
        sink.begin(type);
        switch (type) {
            case LIST -> refuseEmpty(readList(in), in);
            case SET, SORTED_SET, HASH -> refuseEmpty(element.readAll(type, in, sink), in);
            case STREAM -> streams.read(in);
            case ARRAY -> readArray(in);
            case PATH_HASH -> refuseEmpty(readPaths(in), in);
            default -> sink.string(element.value.read(in));
        }
        sink.end();
    }

    private static void refuseEmpty(long count, JsonInput in) throws RdbException {
        if (count == 0) {
            throw in.error("at least one element", "none")
                    .advise("Servers have no empty collections. Remove the key instead.");
        }
    }

    private long readList(JsonInput in) throws IOException {
        long count = 0;
        for (in.expectArray("an array of elements"); in.nextItem(); count++) {
            sink.member(element.value.read(in), KeyHeader.NO_EXPIRY);
        }
        return count;
    }

    private void readArray(JsonInput in) throws IOException {
        Fields fields = new Fields(in, Field.ELEMENTS, Field.INSERT_INDEX);
        for (Field field; (field = fields.next()) != null; ) {
            if (field == Field.ELEMENTS) {
                refuseEmpty(readIndexed(in), in);
            } else {
                sink.insertIndex(Numbers.unsigned(in));
            }
        }
        fields.require(Field.ELEMENTS);
    }

    private long readIndexed(JsonInput in) throws IOException {
        long count = 0;
        for (in.expectArray("an array of pairs"); in.nextItem(); count++) {
            in.expectArray("a pair of an index and a value");
            in.nextOfPair();
            long index = Numbers.unsigned(in);
            in.nextOfPair();
            sink.indexed(index, element.value.read(in));
            in.endPair();
        }
        return count;
    }

    private long readPaths(JsonInput in) throws IOException {
        long count = 0;
        for (in.expectArray("an array of paths"); in.nextItem(); count++) {
            Fields fields = new Fields(in, Field.PATH, Field.FIELDS);
            for (Field field; (field = fields.next()) != null; ) {
                if (field == Field.PATH) {
                    path.read(in);
                } else {
                    element.readAll(ValueType.HASH, in, sink);
                }
            }
            fields.require(Field.PATH, Field.FIELDS);
            sink.endPath(path);
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        try (sink;
                element;
                streams) {
            path.close();
        }
    }
}
