package io.rdbkit.converter.write;

import io.rdbkit.converter.NewKey;
import io.rdbkit.converter.encode.JavaValue;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The public {@link NewKey}: a value, and the setters of its key's header. */
final class JavaKey extends JavaValue implements NewKey {
    private static final int MAX_FREQUENCY = 255;

    JavaKey(@Nullable Lzf lzf) {
        super(lzf);
    }

    void beginLike(RecordDecoder key) throws IOException {
        begin(key.key());
        attributes.copyFrom(key);
    }

    @Override
    public NewKey named(Bytes newName) throws IOException {
        check(true, "");
        name.set(view(newName));
        return this;
    }

    @Override
    public NewKey inDatabase(int database) {
        check(database >= 0, "a database's number cannot be negative");
        attributes.database = database;
        return this;
    }

    @Override
    public NewKey expiringAt(long millis) {
        check(true, "");
        attributes.expiresAtMillis = millis;
        return this;
    }

    @Override
    public NewKey idleFor(long seconds) {
        check(seconds >= 0, "an idle time cannot be negative");
        attributes.idleSeconds = seconds;
        return this;
    }

    @Override
    public NewKey withFrequency(int frequency) {
        check(frequency >= 0 && frequency <= MAX_FREQUENCY, "an access counter is from 0 to " + MAX_FREQUENCY);
        attributes.frequency = frequency;
        return this;
    }

    private void check(boolean isValid, String rule) {
        if (!isOpen()) {
            throw new IllegalStateException("the key has been written");
        }
        if (!isValid) {
            throw new UsageException(rule);
        }
    }
}
