package io.rdbkit.converter;

import io.rdbkit.converter.encode.JavaValue;
import io.rdbkit.converter.write.PayloadBytes;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;

/**
 * Makes and reads the payloads that {@code DUMP} returns and {@code RESTORE} takes. A payload has one value, and no
 * name or expiry.
 *
 * <pre>{@code
 * Bytes payload = Payloads.dump(Target.parse("6.2"), value -> value.writeString(Bytes.of("hello")));
 * try (RdbReader reader = RdbReader.open(Payloads.asSnapshot(payload, Bytes.of("greeting")))) {
 *     reader.nextKey();
 *     System.out.println(reader.readString());
 * }
 * }</pre>
 */
public final class Payloads {
    /** Writes a payload's value. */
    @FunctionalInterface
    public interface Content {
        /** Writes the value, which ends when this returns. */
        void writeTo(ValueWriter value) throws IOException;
    }

    private Payloads() {}

    /**
     * Makes a payload that the target's {@code RESTORE} takes.
     *
     * @throws DataLossException if such a payload cannot hold all of the value
     * @throws UsageException if the value is an empty collection, or one that a server would refuse
     */
    public static Bytes dump(Target target, Content content) throws IOException {
        try (JavaValue value = new JavaValue(new Lzf())) {
            value.begin(JavaValue.view(Bytes.of("payload")));
            content.writeTo(value);
            return PayloadBytes.of(value.open(), target);
        }
    }

    /** The same for a reader's current key, whose value must be unread. Modules' metadata on the key comes with it. */
    public static Bytes dump(Target target, RdbReader reader) throws IOException {
        return PayloadBytes.of(JavaValue.decoderOf(reader), target);
    }

    /** A snapshot with one key, in database 0, whose value is the payload's. Reading it checks the payload. */
    public static Source asSnapshot(Bytes payload, Bytes key) throws IOException {
        return asSnapshot(Source.of(() -> JavaValue.view(payload).open(), "payload"), key);
    }

    /**
     * The same for a payload of any size. A line end after it is allowed, since {@code redis-cli} adds one. A source
     * that can be read only once is read at once.
     *
     * @throws RdbException here or when the snapshot is opened, if the payload is damaged or unsupported
     */
    public static Source asSnapshot(Source payload, Bytes key) throws IOException {
        return payload.canBeReadAgain()
                ? payload.withContent(() -> PayloadBytes.openSnapshot(payload, key))
                : Source.of(PayloadBytes.openSnapshot(payload, key), payload.name());
    }
}
