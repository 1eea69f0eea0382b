package io.rdbkit.inspector.damage.explain;

import io.rdbkit.converter.encode.PayloadFooter;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.RdbInput;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;

/** Explains what {@code DUMP} returns, whose layout {@link PayloadFooter} shows. */
public final class PayloadWalk {
    private static final String ADVICE =
            "The payload is damaged or incomplete, and RESTORE would refuse it. Take it from DUMP again.";

    private PayloadWalk() {}

    public static void explain(Content content, FieldSink sink) throws IOException {
        PayloadFooter footer = content.footer();
        sink.checkMarkIsWithin(footer.contentLength());
        try (InputStream bytes = content.open();
                RecordDecoder decoder = RecordDecoder.detached(content.name(), footer.header())) {
            decoder.input().pointAt(bytes, 0);
            FieldTracer tracer = new FieldTracer(sink, decoder);
            decoder.setTracer(tracer);
            try {
                tracer.lookAhead();
                ValueWalk.walk(decoder.value(), decoder.beginPayload());
                explainFooter(decoder.input(), tracer);
                sink.flush();
            } catch (RdbException fault) {
                tracer.damage(fault);
                boolean isBroken =
                        fault.kind() != RdbException.Kind.UNSUPPORTED && fault.kind() != RdbException.Kind.LIMIT;
                throw isBroken ? fault.advise(ADVICE) : fault;
            }
        }
    }

    private static void explainFooter(RdbInput in, FieldTracer tracer) throws IOException {
        int version = in.readShortLe("format version");
        long computed = tracer.meanings().expectChecksum();
        long stored = in.readLongLe(Meanings.CHECKSUM);
        if (stored != 0 && stored != computed) {
            HexFormat hex = HexFormat.of();
            throw in.error(
                    RdbException.Kind.WRONG_CHECKSUM,
                    in.offset() - 8,
                    "checksum " + hex.toHexDigits(computed),
                    hex.toHexDigits(stored));
        }
        if (!PayloadFooter.isKnownVersion(version)) {
            throw in.error(
                    RdbException.Kind.UNSUPPORTED,
                    in.offset() - PayloadFooter.SIZE,
                    "a format version that this release knows",
                    Integer.toString(version));
        }
        byte[] rest = in.peek(PayloadFooter.MAX_LINE_END + 1).toByteArray();
        if (rest.length > PayloadFooter.lineEndLength(rest, rest.length)) {
            throw in.damage(in.offset(), "the end of the payload", "more bytes");
        }
        tracer.trailer(rest, 0, rest.length);
        tracer.endTrailer("a line end, as redis-cli adds; RESTORE does not take it");
    }
}
