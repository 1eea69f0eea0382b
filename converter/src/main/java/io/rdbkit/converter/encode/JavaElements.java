package io.rdbkit.converter.encode;

import io.rdbkit.converter.ElementWriter;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ElementCursor;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;

/** Passes one collection from the public {@link ElementWriter} to the sink. */
final class JavaElements implements ElementWriter {
    private static final Set<ValueType> COLLECTIONS = EnumSet.of(
            ValueType.LIST, ValueType.SET, ValueType.SORTED_SET, ValueType.HASH, ValueType.ARRAY, ValueType.PATH_HASH);

    private final JavaValue owner;
    private final long serial;
    private final ValueType type;
    private final ValueSink sink;
    private long nextExpiry = KeyHeader.NO_EXPIRY;
    private boolean hasPath;

    /** Where in its file the current path is, if it came from a cursor. */
    private long pathOffset = -1;

    JavaElements(JavaValue owner, long serial, ValueType type) {
        this.owner = owner;
        this.serial = serial;
        this.type = type;
        sink = owner.sink;
    }

    void begin() throws IOException {
        if (!COLLECTIONS.contains(type)) {
            throw new UsageException("a " + type.label() + " is not written element by element");
        }
        sink.begin(type);
    }

    @Override
    public ElementWriter expiringAt(long millis) {
        nextExpiry = millis;
        return this;
    }

    @Override
    public ElementWriter add(Bytes member) throws IOException {
        return run(
                type == ValueType.LIST || type == ValueType.SET, () -> sink.member(JavaValue.view(member), nextExpiry));
    }

    @Override
    public ElementWriter add(Bytes member, double score) throws IOException {
        return run(type == ValueType.SORTED_SET, () -> sink.scored(JavaValue.view(member), score, nextExpiry));
    }

    @Override
    public ElementWriter put(Bytes field, Bytes value) throws IOException {
        return run(
                type == ValueType.HASH || hasPath,
                () -> sink.field(JavaValue.view(field), JavaValue.view(value), nextExpiry));
    }

    @Override
    public ElementWriter put(long index, Bytes value) throws IOException {
        return run(
                type == ValueType.ARRAY && nextExpiry == KeyHeader.NO_EXPIRY,
                () -> sink.indexed(index, JavaValue.view(value)));
    }

    @Override
    public ElementWriter insertIndex(long index) throws IOException {
        return run(type == ValueType.ARRAY, () -> sink.insertIndex(index));
    }

    @Override
    public ElementWriter path(Bytes path) throws IOException {
        return run(type == ValueType.PATH_HASH, () -> beginPath(JavaValue.view(path), -1));
    }

    private void beginPath(ByteView path, long offset) throws IOException {
        if (hasPath) {
            sink.endPath(owner.path);
        }
        owner.path.set(path);
        hasPath = true;
        pathOffset = offset;
    }

    @Override
    public ElementWriter copy(ElementCursor cursor) throws IOException {
        return run(cursor instanceof Elements && nextExpiry == KeyHeader.NO_EXPIRY, () -> copy((Elements) cursor));
    }

    private void copy(Elements element) throws IOException {
        if (type == ValueType.PATH_HASH && element.path().fileOffset() != pathOffset) {
            beginPath(element.path(), element.path().fileOffset());
        } else if (type == ValueType.ARRAY && element.insertIndex() != -1) {
            sink.insertIndex(element.insertIndex());
        }
        ValuePourer.pourElement(type == ValueType.PATH_HASH ? ValueType.HASH : type, element, sink);
    }

    private ElementWriter run(boolean suits, JavaValue.Step step) throws IOException {
        owner.run(serial, () -> {
            if (!suits) {
                throw new IllegalStateException("this call does not suit a " + type.label() + " here");
            }
            step.run();
        });
        nextExpiry = KeyHeader.NO_EXPIRY;
        return this;
    }

    void end() throws IOException {
        if (hasPath) {
            sink.endPath(owner.path);
        }
        sink.end();
    }
}
