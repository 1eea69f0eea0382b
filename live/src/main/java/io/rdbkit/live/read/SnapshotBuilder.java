package io.rdbkit.live.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.encode.KeyAttributes;
import io.rdbkit.converter.encode.PayloadValue;
import io.rdbkit.converter.encode.ValueEncoder;
import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RdbString;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;

/** Writes what is read from a server key by key as a snapshot in that server's own format. */
public final class SnapshotBuilder implements Closeable {
    final Abilities abilities;
    private final Conversion conversion;
    private final ValueEncoder encoder = new ValueEncoder(null);
    private final KeyAttributes attributes = new KeyAttributes();

    public SnapshotBuilder(Target target, OutputStream out) throws IOException {
        abilities = new Abilities(target);
        conversion = new Conversion(target, ConvertOptions.defaults().withLzf(false), out);
    }

    /** Says which server the data is from and when, as that server would. */
    void addOrigin(String release, long nowMillis) throws IOException {
        if (abilities.has(Feature.AUX_FIELDS)) {
            addAux(abilities.target().dialect() == Dialect.VALKEY ? "valkey-ver" : "redis-ver", release);
            addAux("ctime", Long.toString(nowMillis / 1000));
        }
    }

    private void addAux(String name, String value) throws IOException {
        encodeString(view(value.getBytes(UTF_8)));
        conversion.addRecord(encoder.openFileRecord(Opcode.AUX, view(name.getBytes(UTF_8))));
    }

    void addLibrary(ByteView code) throws IOException {
        encodeString(code);
        conversion.addRecord(encoder.openFileRecord(Opcode.FUNCTION, null));
    }

    private void encodeString(ByteView value) throws IOException {
        encoder.begin(ValueType.STRING);
        encoder.string(value);
        encoder.end();
    }

    /** Takes a value, which {@link #addKey} then names. */
    ValueSink sink() {
        return encoder;
    }

    void addKey(int database, byte[] key, long expiresAtMillis) throws IOException {
        attributes.database = database;
        attributes.expiresAtMillis = expiresAtMillis;
        conversion.addRecord(encoder.openKey(view(key), attributes));
        attributes.clear();
    }

    /** Gives the {@link #sink()} the value in a reply to {@code DUMP}. */
    void takePayload(ByteView payload) throws IOException {
        attributes.metadata = PayloadValue.pour(payload, encoder).metadata();
    }

    public void finish() throws IOException {
        Conversion.refuseLosses(conversion.finish());
    }

    static RdbString view(byte[] bytes) {
        RdbString view = new RdbString();
        view.set(bytes, 0, bytes.length);
        return view;
    }

    @Override
    public void close() throws IOException {
        try (conversion) {
            encoder.close();
        }
    }
}
