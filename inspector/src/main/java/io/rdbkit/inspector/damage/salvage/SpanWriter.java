package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.inspector.SalvageFinding.Kind;
import io.rdbkit.inspector.check.verify.DeepCheck;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;

/** Hands the sifted records to a conversion, without the repeats, and notes the doubts about those that it writes. */
final class SpanWriter {
    private final Workspace work;
    private final Conversion conversion;
    private final boolean isVouchedFor;

    SpanWriter(Workspace work, Conversion conversion, boolean isVouchedFor) {
        this.work = work;
        this.conversion = conversion;
        this.isVouchedFor = isVouchedFor;
    }

    void writeAll() throws IOException {
        work.repeats.settle();
        try (RecordDecoder decoder = work.newDecoder()) {
            for (Spans.Span span; (span = work.spans.next()) != null; ) {
                RecordDecoder records = decoder;
                if (span.has(Spans.PARTIAL)) {
                    records = work.readPatch(span);
                } else {
                    work.point(decoder, span.start(), span.end(), span.database());
                }
                while (records.next()) {
                    write(records, span);
                }
            }
        }
    }

    private void write(RecordDecoder record, Spans.Span span) throws IOException {
        boolean isRepeat = work.repeats.isLoser(record.offset());
        if (!isRepeat) {
            conversion.addRecord(record);
        }
        if (record.kind() == RecordKind.FUNCTION && (isRepeat || !isVouchedFor)) {
            work.ledger.addFunction(
                    isRepeat ? Kind.LOST_FUNCTION : Kind.SUSPECT_FUNCTION,
                    record.offset(),
                    record.input().offset(),
                    DeepCheck.functionName(record),
                    isRepeat ? "another library has its name, or that of one of its functions" : "");
        } else if (isRepeat) {
            note(Kind.LOST_KEY, record, span, "another key has the same name, and was kept");
        } else if (record.kind() == RecordKind.KEY && span.doubts() != 0) {
            noteIf(Spans.PARTIAL, Kind.PARTIAL_KEY, record, span);
            noteIf(Spans.SUSPECT_VALUE, Kind.SUSPECT_VALUE, record, span);
            noteIf(Spans.SUSPECT_EXPIRY, Kind.SUSPECT_EXPIRY, record, span);
            noteIf(Spans.GUESSED_DATABASE, Kind.GUESSED_DATABASE, record, span);
        }
    }

    private void noteIf(int doubt, Kind kind, RecordDecoder key, Spans.Span span) throws IOException {
        if (span.has(doubt)) {
            note(kind, key, span, "");
        }
    }

    private void note(Kind kind, RecordDecoder key, Spans.Span span, String reason) throws IOException {
        key.value().skip();
        long end = span.has(Spans.PARTIAL) ? span.end() : key.input().offset();
        work.ledger.add(kind, key.offset(), end, key.database(), key.key().copyFromMemory(), reason);
    }
}
