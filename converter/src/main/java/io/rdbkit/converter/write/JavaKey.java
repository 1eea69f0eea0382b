package io.rdbkit.converter.write;

import io.rdbkit.converter.ElementWriter;
import io.rdbkit.converter.NewKey;
import io.rdbkit.converter.StreamWriter;
import io.rdbkit.converter.encode.JavaValue;
import io.rdbkit.converter.encode.KeyAttributes;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.io.OutputStream;

/** The public {@link NewKey}. Each key has its own, so that one that was kept cannot change a later key. */
final class JavaKey implements NewKey {
    private static final int MAX_FREQUENCY = 255;

    private final JavaValue value;
    private final long serial;

    JavaKey(JavaValue value) {
        this.value = value;
        serial = value.serial();
    }

    private JavaValue current() {
        value.checkIsCurrent(serial);
        return value;
    }

    private KeyAttributes attributes(boolean isValid, String rule) {
        if (!isValid) {
            throw new UsageException(rule);
        }
        return current().attributes;
    }

    @Override
    public NewKey named(Bytes name) throws IOException {
        current().name.set(JavaValue.view(name));
        return this;
    }

    @Override
    public NewKey inDatabase(int database) {
        attributes(database >= 0, "a database's number cannot be negative").database = database;
        return this;
    }

    @Override
    public NewKey expiringAt(long millis) {
        current().attributes.expiresAtMillis = millis;
        return this;
    }

    @Override
    public NewKey idleFor(long seconds) {
        attributes(seconds >= 0, "an idle time cannot be negative").idleSeconds = seconds;
        return this;
    }

    @Override
    public NewKey withFrequency(int frequency) {
        attributes(frequency >= 0 && frequency <= MAX_FREQUENCY, "an access counter is from 0 to 255").frequency =
                frequency;
        return this;
    }

    @Override
    public void writeString(Bytes string) throws IOException {
        current().writeString(string);
    }

    @Override
    public OutputStream openString() throws IOException {
        return current().openString();
    }

    @Override
    public void writeJson(Bytes document) throws IOException {
        current().writeJson(document);
    }

    @Override
    public ElementWriter elements(ValueType type) throws IOException {
        return current().elements(type);
    }

    @Override
    public StreamWriter stream() throws IOException {
        return current().stream();
    }

    @Override
    public void copyValue(RdbReader reader) throws IOException {
        current().copyValue(reader);
    }

    @Override
    public void writePayload(Bytes payload) throws IOException {
        current().writePayload(payload);
    }
}
