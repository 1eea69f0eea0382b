package io.rdbkit.converter.write;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.encode.JavaValue;
import io.rdbkit.converter.encode.KeyAttributes;
import io.rdbkit.converter.encode.PayloadValue;
import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.encode.SpooledBytes;
import io.rdbkit.converter.encode.ValueEncoder;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.rewrite.DumpPayload;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;

/** Turns a key into a {@code DUMP} payload, and a payload into a snapshot of one key. */
public final class PayloadBytes {
    /** {@code DUMP} came with this format version, whose files have a checksum. */
    private static final int OLDEST_VERSION = 6;

    private PayloadBytes() {}

    public static Bytes of(RecordDecoder key, Target target) throws IOException {
        Losses losses = new Losses();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        // KeyDB keeps its members' expiries outside the value, so its payloads hold what those of Redis 6.2 do.
        Abilities abilities = new Abilities(target.dialect() == Dialect.KEYDB ? Target.parse("redis-6.2") : target);
        try (DumpPayload payload = new DumpPayload(abilities, key.header(), new Tally(), losses)) {
            boolean isHeld = payload.read(key);
            if (!losses.areWithin(Set.of())) {
                throw new DataLossException("a payload for " + target, losses.toList(Set.of()));
            }
            if (!isHeld) {
                throw new UsageException("an empty collection has no payload");
            }
            payload.writeTo(out);
        }
        return Bytes.of(out.toByteArray());
    }

    /** Reads and checks the whole payload. Closing the stream removes any temporary file. */
    public static InputStream openSnapshot(Source payload, Bytes key) throws IOException {
        Spool snapshot = new Spool();
        try (InputStream in = payload.openStored();
                SpooledBytes bytes = new SpooledBytes();
                ValueEncoder encoder = new ValueEncoder(null)) {
            in.transferTo(bytes.reset());
            writeSnapshot(PayloadValue.pour(bytes, encoder), encoder, key, snapshot);
            return new FilterInputStream(snapshot.open()) {
                @Override
                public void close() throws IOException {
                    snapshot.close();
                }
            };
        } catch (IOException | RuntimeException e) {
            snapshot.close();
            if (e instanceof RdbException damage) {
                damage.inSource(payload.name());
            }
            throw e;
        }
    }

    private static void writeSnapshot(PayloadValue value, ValueEncoder encoder, Bytes key, Spool snapshot)
            throws IOException {
        RdbOutput out = new RdbOutput(snapshot, null, true);
        KeyAttributes attributes = new KeyAttributes();
        attributes.metadata = value.metadata();
        snapshot.write(FileHeader.magic(Math.max(value.header().version(), OLDEST_VERSION))
                .getBytes(US_ASCII));
        out.writeByte(Opcode.SELECT_DATABASE);
        out.writeLength(0);
        encoder.writeKey(JavaValue.view(key), attributes, out);
        out.writeByte(Opcode.END);
        out.writeLongLe(DumpPayload.checksumOf(snapshot));
    }
}
