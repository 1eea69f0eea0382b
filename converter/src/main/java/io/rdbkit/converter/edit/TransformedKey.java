package io.rdbkit.converter.edit;

import io.rdbkit.converter.KeyEdit;
import io.rdbkit.converter.KeyTransform;
import io.rdbkit.converter.ValueWriter;
import io.rdbkit.converter.encode.JavaValue;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ElementCursor;
import io.rdbkit.reader.StreamCursor;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Shows one key after another to a caller's transform, and then makes the changes that it asked for. */
public final class TransformedKey implements KeyEdit, Closeable {
    private final KeyTransform transform;
    private final @Nullable Lzf lzf;
    private JavaValue newValue;
    private final RdbString newName = new RdbString();
    private @Nullable RecordDecoder current;
    private boolean isRenamed;
    private boolean isDropped;
    private boolean isRead;
    private boolean isReplaced;
    private int newDatabase;
    private long newExpiry;

    public TransformedKey(KeyTransform transform, boolean usesLzf) {
        this.transform = transform;
        lzf = usesLzf ? new Lzf() : null;
        newValue = new JavaValue(lzf);
    }

    /** Transforms the current key in place, leaving its value unread, and says whether it is kept. */
    public boolean keeps(RecordDecoder key) throws IOException {
        current = key;
        isRenamed = false;
        isDropped = false;
        isRead = false;
        isReplaced = false;
        newDatabase = key.database();
        newExpiry = key.expiresAtMillis();
        try {
            transform.apply(this);
        } finally {
            current = null;
        }
        if (isDropped) {
            discardUnfinishedValue();
            return false;
        }
        if (isReplaced) {
            key.takeValueOf(newValue.open());
        } else if (isRead) {
            key.value().rewind();
        }
        if (isRenamed) {
            key.rename(newName);
        }
        key.moveTo(newDatabase);
        key.prefix().setExpiry(newExpiry);
        return true;
    }

    /** A value that was begun and given up has left parts of itself in the writer, which must not reach the next. */
    private void discardUnfinishedValue() throws IOException {
        if (newValue.isOpen()) {
            newValue.close();
            newValue = new JavaValue(lzf);
        }
    }

    private RecordDecoder in() {
        if (current == null) {
            throw new IllegalStateException("a key can only be used during the transform's call");
        }
        return current;
    }

    /** The decoder, with its value at the start. */
    private RecordDecoder unread() throws IOException {
        RecordDecoder key = in();
        if (key.hasOpaqueValue()) {
            throw new IllegalStateException("the value of a key of type " + type().label() + " cannot be read");
        }
        if (isRead) {
            key.value().rewind();
        } else {
            key.value().hold();
            isRead = true;
        }
        return key;
    }

    @Override
    public void rename(Bytes name) {
        newName.set(name.toByteArray(), 0, name.length());
        isRenamed = true;
    }

    @Override
    public void moveTo(int database) {
        if (database < 0) {
            throw new UsageException("a database's number cannot be negative");
        }
        newDatabase = database;
    }

    @Override
    public void expireAt(long millis) {
        if (millis < NO_EXPIRY) {
            throw new UsageException("an expiry cannot be before 1970");
        }
        newExpiry = millis;
    }

    @Override
    public void drop() {
        isDropped = true;
    }

    @Override
    public ValueWriter replaceValue() throws IOException {
        ByteView name = in().key();
        discardUnfinishedValue();
        newValue.begin(name);
        isReplaced = true;
        return newValue;
    }

    @Override
    public InputStream openString() throws IOException {
        return unread().openString();
    }

    @Override
    public ElementCursor elements() throws IOException {
        return unread().elements();
    }

    @Override
    public StreamCursor stream() throws IOException {
        return unread().stream();
    }

    @Override
    public Bytes readString() throws IOException {
        return unread().readString();
    }

    @Override
    public List<Bytes> readMembers() throws IOException {
        return unread().readMembers();
    }

    @Override
    public Map<Bytes, Bytes> readHash() throws IOException {
        return unread().readHash();
    }

    @Override
    public Map<Bytes, Double> readSortedSet() throws IOException {
        return unread().readSortedSet();
    }

    @Override
    public int database() {
        return in().database();
    }

    @Override
    public ByteView key() {
        return in().key();
    }

    @Override
    public ValueType type() {
        return in().type();
    }

    @Override
    public String encoding() {
        return in().encoding();
    }

    @Override
    public long expiresAtMillis() {
        return in().expiresAtMillis();
    }

    @Override
    public long idleSeconds() {
        return in().idleSeconds();
    }

    @Override
    public int frequency() {
        return in().frequency();
    }

    @Override
    public void close() throws IOException {
        newValue.close();
    }
}
