package io.rdbkit.converter.encode;

import io.rdbkit.converter.ElementWriter;
import io.rdbkit.converter.StreamWriter;
import io.rdbkit.converter.ValueWriter;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The public {@link ValueWriter} over the encoder, for one value after another: {@link #begin}, the caller's calls,
 * then {@link #open}. A call that fails leaves it unusable, so that a caller who swallows the failure cannot go on to
 * write a part of a value.
 */
public class JavaValue implements ValueWriter, Closeable {
    /** A caller's step, which may fail halfway. */
    interface Step {
        void run() throws IOException;
    }

    private final ValueEncoder encoder;
    private final ValuePourer pourer = new ValuePourer();
    private final SpooledBytes string = new SpooledBytes();
    final SpooledBytes path = new SpooledBytes();
    final CheckedSink sink;

    /** The key's name and attributes, which the owner sets. A payload adds its metadata. */
    public final SpooledBytes name = new SpooledBytes();

    public final KeyAttributes attributes = new KeyAttributes();

    /** What ends the value. It is null until the caller has begun one. */
    private @Nullable Step ending;

    /** Counts the values, so that a writer that was handed out for an earlier one can be refused. */
    private long serial;

    private boolean isOpen;
    private boolean hasFailed;

    public JavaValue(@Nullable Lzf lzf) {
        encoder = new ValueEncoder(lzf);
        sink = new CheckedSink(encoder, KeyedHash.withRandomKey(), (part, expected, found) -> {
            throw new UsageException(describeKey() + ": expected " + expected + ", found " + found);
        });
    }

    private String describeKey() {
        Bytes start = Bytes.of(name.array(), 0, name.isInMemory() ? (int) name.length() : 0);
        return "the value of key \"" + start.abbreviate(100) + "\"";
    }

    /** Waits for the value of a key of this name, in database 0 and with no expiry. */
    public final void begin(ByteView keyName) throws IOException {
        checkUsable();
        name.set(keyName);
        attributes.clear();
        ending = null;
        isOpen = true;
        serial++;
    }

    /** Whether {@link #begin} has been called, and {@link #open} not yet. */
    public final boolean isOpen() {
        return isOpen;
    }

    /** Whether the caller has begun to give the value. */
    public final boolean hasValue() {
        return isOpen && ending != null;
    }

    /** Ends the value, and returns a decoder that is on its key until the next {@link #begin}. */
    public final RecordDecoder open() throws IOException {
        if (ending == null) {
            hasFailed = true;
            throw new IllegalStateException(describeKey() + " was never written");
        }
        run(serial, ending);
        isOpen = false;
        try {
            return encoder.openKey(name, attributes);
        } catch (RdbException e) {
            throw new UsageException(describeKey() + ": expected " + e.expected() + ", found " + e.found(), e);
        }
    }

    public final long serial() {
        return serial;
    }

    /** Refuses a call for the value that had this serial number, if that has ended. */
    public final void checkIsCurrent(long ofValue) {
        checkUsable();
        if (!isOpen || ofValue != serial) {
            throw new IllegalStateException("the value has ended");
        }
    }

    /** Runs a step of the value that had this serial number. */
    final void run(long ofValue, Step step) throws IOException {
        checkIsCurrent(ofValue);
        hasFailed = true;
        step.run();
        hasFailed = false;
    }

    private void checkUsable() {
        if (hasFailed) {
            throw new IllegalStateException("an earlier call has failed");
        }
    }

    private void start(Step beginning, Step end) throws IOException {
        run(serial, () -> {
            if (ending != null) {
                throw new IllegalStateException(describeKey() + " has been written");
            }
            beginning.run();
            ending = end;
        });
    }

    /** Lends a copy of the bytes. */
    public static RdbString view(Bytes bytes) {
        RdbString view = new RdbString();
        view.set(bytes.toByteArray(), 0, bytes.length());
        return view;
    }

    @Override
    public final void writeString(Bytes value) throws IOException {
        start(() -> writeWhole(ValueType.STRING, view(value)), () -> {});
    }

    @Override
    public final OutputStream openString() throws IOException {
        start(string::reset, () -> writeWhole(ValueType.STRING, string));
        long ofValue = serial;
        return new BulkOutputStream() {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                run(ofValue, () -> string.spool().write(bytes, offset, length));
            }
        };
    }

    @Override
    public final void writeJson(Bytes document) throws IOException {
        start(() -> writeWhole(ValueType.JSON, view(document)), () -> {});
    }

    private void writeWhole(ValueType type, ByteView value) throws IOException {
        sink.begin(type);
        sink.string(value);
        sink.end();
    }

    @Override
    public final ElementWriter elements(ValueType type) throws IOException {
        JavaElements elements = new JavaElements(this, serial, type);
        start(elements::begin, elements::end);
        return elements;
    }

    @Override
    public final StreamWriter stream() throws IOException {
        JavaStream stream = new JavaStream(this, serial);
        start(() -> sink.begin(ValueType.STREAM), stream::end);
        return stream;
    }

    @Override
    public final void copyValue(RdbReader reader) throws IOException {
        start(() -> copy(decoderOf(reader)), () -> {});
    }

    /** The decoder that every reader of ours is. */
    public static RecordDecoder decoderOf(RdbReader reader) {
        if (reader instanceof RecordDecoder decoder) {
            return decoder;
        }
        throw new UsageException("the reader must be one that RdbReader.open gave");
    }

    /** A template's fields and KeyDB's member expiries lie outside the stored value, so those values are rebuilt. */
    private void copy(RecordDecoder key) throws IOException {
        if (key.storedType().layout().usesTemplate() || key.value().hasKeyDbExpiries()) {
            pourer.pour(key, encoder);
        } else {
            encoder.begin(key.type());
            key.copyValueTo(encoder.stored(key.storedType()));
            encoder.end();
        }
    }

    @Override
    public final void writePayload(Bytes payload) throws IOException {
        start(
                () -> attributes.metadata =
                        PayloadValue.pour(view(payload), encoder).metadata(),
                () -> {});
    }

    @Override
    public final void close() throws IOException {
        isOpen = false;
        try (encoder;
                pourer;
                string;
                path;
                name) {
            sink.close();
        }
    }
}
