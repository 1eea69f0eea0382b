package io.rdbkit.inspector.damage.explain;

import io.rdbkit.inspector.ExplainOptions;
import io.rdbkit.inspector.ExplainedField.Role;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RdbInput;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.io.OutputStream;

/** Explains a snapshot's records: all of them, or those that a {@link RecordSearch} running ahead picks. */
final class SnapshotWalk {
    private final RecordDecoder decoder;
    private final FieldSink sink;
    private final FieldTracer tracer;

    SnapshotWalk(RecordDecoder decoder, FieldSink sink) {
        this.decoder = decoder;
        this.sink = sink;
        tracer = new FieldTracer(sink, decoder);
    }

    /** Returns false if the key that was asked for is not there. */
    static boolean explain(Content content, ExplainOptions options, FieldSink sink) throws IOException {
        try (RecordDecoder decoder = open(content, sink)) {
            SnapshotWalk walk = new SnapshotWalk(decoder, sink);
            if (options.key().isEmpty() && options.offset().isEmpty()) {
                walk.explain(0, Long.MAX_VALUE);
                return true;
            }
            try (RecordDecoder ahead = RecordDecoder.openLog(content.reopen())) {
                return new RecordSearch(content, ahead, options, sink).forEachMatch(walk::explain);
            }
        }
    }

    private static RecordDecoder open(Content content, FieldSink sink) throws IOException {
        try {
            return RecordDecoder.openLog(content.reopen());
        } catch (RdbException fault) {
            sink.addDamage(Level.RECORD, 0, content.head(), fault);
            throw fault;
        }
    }

    /** Explains the records from {@code start}, which has not been passed, up to {@code end}. */
    private void explain(long start, long end) throws IOException {
        RdbInput in = decoder.input();
        if (start == 0 && decoder.hasSnapshot()) {
            explainHeader(decoder.rdbVersion(), 0, sink);
        }
        while (in.offset() < start && decoder.next()) {
            decoder.value().skip();
        }
        explainRecords(end);
        if (decoder.hasEnded()) {
            explainTrailer(start == 0);
        }
    }

    /** Explains the records from the decoder's position on that start before {@code end}. */
    void explainRecords(long end) throws IOException {
        decoder.setTracer(tracer);
        try {
            tracer.lookAhead();
            while (decoder.input().offset() < end && !decoder.hasEnded()) {
                explainRecord();
            }
            sink.flush();
        } catch (RdbException fault) {
            tracer.damage(fault);
            throw fault;
        } finally {
            decoder.setTracer(null);
        }
    }

    static void explainHeader(int version, long offset, FieldSink sink) throws IOException {
        String magic = FileHeader.magic(version);
        int digitsAt = magic.indexOf('0');
        sink.beginRecord(offset);
        Bytes word = Bytes.of(magic.substring(0, digitsAt));
        sink.add(Level.RECORD, offset, word, "magic", Words.quoted(word), Role.STRUCTURE);
        Bytes digits = Bytes.of(magic.substring(digitsAt));
        sink.add(Level.RECORD, offset + digitsAt, digits, "version", "format version " + version, Role.STRUCTURE);
    }

    private void explainRecord() throws IOException {
        sink.beginRecord(decoder.input().offset());
        if (!decoder.next()) {
            return;
        }
        if (decoder.kind() == RecordKind.KEY) {
            ValueWalk.walk(decoder.value(), decoder.storedType());
        } else {
            decoder.value().skip();
        }
    }

    /** Commands are records of their own. Any other bytes after the checksum belong to the last record. */
    private void explainTrailer(boolean explainsCommands) throws IOException {
        try {
            decoder.commands();
        } catch (RdbException fault) {
            tracer.damage(fault);
            throw fault;
        }
        if (explainsCommands) {
            new LogWalk(decoder, sink).explainAll();
        }
        decoder.setTracer(tracer);
        try {
            tracer.endTrailer(describe(decoder.readTrailer(OutputStream.nullOutputStream())));
            sink.flush();
        } catch (RdbException fault) {
            tracer.damage(fault);
            throw fault;
        }
    }

    private static String describe(Ending ending) {
        return switch (ending.trailer()) {
            case NONE, COMMANDS -> "";
            case PADDING -> "padding";
            case END_MARK -> "the mark that ends a diskless transfer";
            case UNKNOWN -> "hidden: no server writes or loads these";
        };
    }
}
