package io.rdbkit.inspector.damage.salvage;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.converter.spill.Places;
import io.rdbkit.inspector.SalvageFinding.Kind;
import io.rdbkit.inspector.check.verify.DeepCheck;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;

/** Hands the sifted records to a conversion, without the repeats, and notes the doubts about those that it writes. */
final class SpanWriter {
    private final Sifted sifted;
    private final Conversion conversion;

    SpanWriter(Sifted sifted, Conversion conversion) {
        this.sifted = sifted;
        this.conversion = conversion;
    }

    void writeAll() throws IOException {
        try (RecordDecoder decoder = sifted.newDecoder();
                Places repeats = new Places()) {
            sifted.names.losers(false, repeats);
            Places.Cursor cursor = repeats.new Cursor(0);
            for (Spans.Span span; (span = sifted.spans.next()) != null; ) {
                if (span.has(Spans.PARTIAL)) {
                    writeKey(requireNonNull(sifted.parts.open(span)), span, cursor.contains(span.start()));
                    continue;
                }
                sifted.point(decoder, span.start(), span.end(), span.database());
                while (decoder.next()) {
                    if (decoder.kind() == RecordKind.KEY) {
                        writeKey(decoder, span, cursor.contains(decoder.offset()));
                    } else if (decoder.kind() == RecordKind.FUNCTION) {
                        writeFunction(decoder, cursor.contains(decoder.offset()));
                    } else {
                        conversion.addRecord(decoder);
                    }
                }
            }
        }
    }

    private void writeFunction(RecordDecoder record, boolean isRepeat) throws IOException {
        if (!isRepeat) {
            conversion.addRecord(record);
        }
        if (isRepeat || sifted.proof != Sifted.Proof.CHECKSUM) {
            sifted.findings.addFunction(
                    isRepeat ? Kind.LOST_FUNCTION : Kind.SUSPECT_FUNCTION,
                    record.offset(),
                    record.input().offset(),
                    DeepCheck.functionName(record),
                    isRepeat ? "another library has its name, or that of one of its functions" : "");
        }
    }

    private void writeKey(RecordDecoder key, Spans.Span span, boolean isRepeat) throws IOException {
        if (!isRepeat && span.doubts() == 0) {
            conversion.addRecord(key);
            return;
        }
        // The report speaks of the input, and the conversion may rename the key.
        Bytes name = key.key().copyFromMemory();
        long start = span.has(Spans.PARTIAL) ? span.start() : key.offset();
        if (!isRepeat) {
            conversion.addRecord(key);
        }
        Spans.Span record = new Spans.Span(
                start, span.has(Spans.PARTIAL) ? span.end() : key.skipRest(), span.database(), span.doubts());
        if (isRepeat) {
            note(Kind.LOST_KEY, record, name, "another key has the same name, and was kept");
        } else {
            noteDoubts(record, name);
        }
    }

    private void noteDoubts(Spans.Span key, Bytes name) throws IOException {
        if (key.has(Spans.PARTIAL)) {
            note(Kind.PARTIAL_KEY, key, name, sifted.parts.describeLoss());
        }
        if (key.has(Spans.WARNED_OF)) {
            note(Kind.SUSPECT_VALUE, key, name, "`verify` warns of this stream");
        } else if (key.has(Spans.HOLDS_ZEROS)) {
            note(Kind.SUSPECT_VALUE, key, name, "it holds a block of zeros");
        } else if (key.has(Spans.BEFORE_DAMAGE)) {
            note(Kind.SUSPECT_VALUE, key, name, "the damage may reach into it");
        } else if (key.has(Spans.MAY_HOLD_NOISE) && sifted.hasNoise) {
            note(Kind.SUSPECT_VALUE, key, name, "it holds bytes that look like noise");
        }
        if (key.has(Spans.SUSPECT_EXPIRY)) {
            note(Kind.SUSPECT_EXPIRY, key, name, "");
        }
        if (key.has(Spans.GUESSED_DATABASE)) {
            note(Kind.GUESSED_DATABASE, key, name, "");
        }
    }

    private void note(Kind kind, Spans.Span key, Bytes name, String reason) throws IOException {
        sifted.findings.add(kind, key.start(), key.end(), key.database(), name, reason);
    }
}
