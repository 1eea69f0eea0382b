package io.rdbkit.converter.encode;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import java.util.List;

/**
 * What a {@code DUMP} payload holds besides its value, which {@link #pour} hands to a sink as it is stored.
 *
 * @param header the header that a snapshot from the same server would have
 * @param metadata modules' data on the key
 */
public record PayloadValue(FileHeader header, List<KeyPrefix.Metadata> metadata) {
    private static final String ADVICE =
            "The payload is damaged or incomplete, and RESTORE would refuse it. Take it from DUMP again.";

    /** Checks a payload's footer and that its value ends there, and gives the value to the sink. */
    public static PayloadValue pour(ByteView payload, ValueSink sink) throws IOException {
        PayloadFooter footer = PayloadFooter.read(payload.open());
        long valueEnd = footer.contentLength() - footer.lineEndLength() - PayloadFooter.SIZE;
        checkFooter(footer, valueEnd);
        try (RecordDecoder in = RecordDecoder.detached("a payload", footer.header())) {
            if (payload.isInMemory()) {
                in.input().pointAt(payload.array(), payload.offset(), payload.offset() + (int) valueEnd, 0);
            } else {
                in.input().pointAt(payload.open(), 0);
            }
            StoredType form = in.beginPayload();
            sink.begin(form.type());
            in.value().copyTo(sink.stored(form));
            if (in.input().offset() != valueEnd) {
                throw in.input().damage(in.input().offset(), "the payload's version and checksum", "other bytes");
            }
            sink.end();
            return new PayloadValue(footer.header(), in.prefix().metadata());
        } catch (RdbException e) {
            throw e.kind() == RdbException.Kind.UNSUPPORTED || e.kind() == RdbException.Kind.LIMIT
                    ? e
                    : e.advise(ADVICE);
        }
    }

    private static void checkFooter(PayloadFooter footer, long at) throws RdbException {
        boolean isKnown = PayloadFooter.isKnownVersion(footer.version());
        if (!footer.hasRightChecksum() && !(isKnown && footer.hasNoChecksum())) {
            throw new RdbException(
                            isKnown ? RdbException.Kind.WRONG_CHECKSUM : RdbException.Kind.DAMAGED,
                            Math.max(at, 0),
                            "a payload from DUMP, which ends with its version and checksum",
                            isKnown ? "a wrong checksum" : "other bytes")
                    .advise(ADVICE);
        }
        if (footer.version() >>> Byte.SIZE == Opcode.END) {
            // A snapshot also ends with a checksum of all before it, but has its end mark where the version would be.
            throw new RdbException(RdbException.Kind.UNSUPPORTED, 0, "a payload from DUMP", "a whole snapshot")
                    .advise("Read it as a snapshot, with no key name.");
        }
        if (!isKnown) {
            throw new RdbException(
                    RdbException.Kind.UNSUPPORTED,
                    at,
                    "a format version that this release knows",
                    Integer.toString(footer.version()));
        }
    }
}
