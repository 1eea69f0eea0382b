package io.rdbkit.reader.decode;

import static java.util.Objects.requireNonNull;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.StreamId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a stream of any generation as the fields of {@link StreamField}, one at a time, in fixed memory. */
public final class StreamDecoder implements ValueDecoder {
    private static final int ID_SIZE = 16;
    private static final int MAX_DEPTH = 3;

    private final int generation;
    private final StreamField[] grammar;
    private final RdbString string = new RdbString();
    private final PackedNode node = new PackedNode(Packing.LISTPACK);
    private final StreamNode entries = new StreamNode(node);

    // For each open count: where its fields start in the grammar, and how many more times they come.
    private final int[] loopStart = new int[MAX_DEPTH];
    private final long[] loopsLeft = new long[MAX_DEPTH];
    private int depth;
    private int nextIndex;

    private @Nullable RdbInput in;
    private long fieldOffset;
    private long number;
    private long millis;
    private long sequence;

    StreamDecoder(int generation) {
        this.generation = generation;
        List<StreamField> fields = new ArrayList<>();
        for (StreamField field : StreamField.values()) {
            if (field.generation() <= generation) {
                fields.add(field);
            }
        }
        grammar = fields.toArray(new StreamField[0]);
    }

    @Override
    public void begin(RdbInput input) {
        in = input;
        depth = 0;
        nextIndex = 0;
    }

    public int generation() {
        return generation;
    }

    /** Reads the next field and says which it is. After the last it returns {@link StreamField#END}. */
    public StreamField next() throws IOException {
        return advance(false);
    }

    /**
     * Reads the next field, which the caller knows from the grammar to be this one. A field added to the grammar then
     * fails here, and does not shift all that is read after it.
     */
    public StreamDecoder expect(StreamField wanted) throws IOException {
        StreamField field = next();
        if (field != wanted) {
            throw new IllegalStateException("the stream's next field is " + field + ", not " + wanted);
        }
        return this;
    }

    /** Whether streams of this generation have the field. */
    public boolean has(StreamField field) {
        return field.generation() <= generation;
    }

    @Override
    public void skipRest() throws IOException {
        StreamField field;
        do {
            field = advance(true);
        } while (field != StreamField.END);
    }

    private StreamField advance(boolean skip) throws IOException {
        while (grammar[nextIndex].depth < depth) {
            if (--loopsLeft[depth - 1] > 0) {
                nextIndex = loopStart[depth - 1];
            } else {
                depth--;
            }
        }
        StreamField field = grammar[nextIndex];
        if (field != StreamField.END) {
            nextIndex++;
            read(field, requireNonNull(in), skip);
        }
        return field;
    }

    private void read(StreamField field, RdbInput input, boolean skip) throws IOException {
        String name = field.label();
        fieldOffset = input.offset();
        switch (field.wire()) {
            case COUNT -> openLoop(input.readCount(name));
            case LENGTH -> number = input.readLength(name);
            case TIME -> number = input.readLongLe(name);
            case LENGTH_ID -> {
                millis = input.readLength(name);
                sequence = input.readLength(name);
            }
            case RAW_ID -> {
                millis = input.readLongBe(name);
                sequence = input.readLongBe(name);
            }
            case STRING -> {
                string.readElement(input, name);
                if (field == StreamField.NODE_ID) {
                    takeNodeId();
                }
            }
            case LISTPACK -> {
                if (skip) {
                    input.skipString(name);
                } else {
                    node.read(input);
                }
            }
            case NONE -> {}
        }
    }

    private void openLoop(long count) {
        number = count;
        if (count > 0) {
            loopStart[depth] = nextIndex;
            loopsLeft[depth++] = count;
            return;
        }
        while (grammar[nextIndex].depth > depth) {
            nextIndex++;
        }
    }

    private void takeNodeId() throws RdbException {
        if (string.length() != ID_SIZE) {
            throw damage("a node's ID of 16 bytes", string.length() + " bytes");
        }
        millis = Endian.getLongBe(string.array(), string.offset());
        sequence = Endian.getLongBe(string.array(), string.offset() + 8);
    }

    /** The value of a count, length or time. */
    public long number() {
        return number;
    }

    /** The time part of an ID field, or of the current node's ID. */
    public long millis() {
        return millis;
    }

    public long sequence() {
        return sequence;
    }

    public StreamId id() {
        return new StreamId(millis, sequence);
    }

    /** The value of a string field, borrowed until the next string field. */
    public RdbString string() {
        return string;
    }

    /** The {@link StreamField#NODE} as it is stored. */
    public PackedNode node() {
        return node;
    }

    /** Starts a walk over the entries of the {@link StreamField#NODE}. */
    public StreamNode entries() throws IOException {
        entries.open(millis, sequence);
        return entries;
    }

    /** Where the current field starts in the file. */
    public long fieldOffset() {
        return fieldOffset;
    }

    /** The error for the current field. */
    public RdbException damage(String expected, String found) {
        return requireNonNull(in).damage(fieldOffset, expected, found);
    }
}
