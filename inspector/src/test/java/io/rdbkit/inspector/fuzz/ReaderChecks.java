package io.rdbkit.inspector.fuzz;

import static io.rdbkit.inspector.fuzz.FuzzTarget.check;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.ElementCursor;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.StreamCursor;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.BatchWorker;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** The pull reader and the parallel scan. */
final class ReaderChecks {
    private static final int BATCH_SIZE = 256 * 1024;

    private ReaderChecks() {}

    static void pullAndScanAgree(byte[] input, int variation) throws IOException {
        byte[] file = variation % 2 == 0 || input.length < FileHeader.SIZE ? input : acrossBatches(input, variation);
        ByteArrayOutputStream scanned = new ByteArrayOutputStream();
        boolean scans = true;
        try (RecordDecoder decoder = RecordDecoder.open(FuzzTarget.source(file))) {
            ParallelScan.run(decoder, FuzzTarget.THREADS, batch -> new Worker(scanned));
            decoder.readTrailer(OutputStream.nullOutputStream());
        } catch (RdbException refusal) {
            scans = false;
        }
        ByteArrayOutputStream pulled = new ByteArrayOutputStream();
        try (RdbReader reader = RdbReader.open(FuzzTarget.source(file))) {
            writeKeys(reader, pulled);
        } catch (RdbException refusal) {
            check(!scans, "the scan reads what the pull reader refuses: " + refusal.getMessage());
            throw refusal;
        }
        check(scans, "the scan refuses what the pull reader reads");
        check(Arrays.equals(pulled.toByteArray(), scanned.toByteArray()), "the scan reads other data");
    }

    /** Puts a long aux field first, so that the scan's first batch ends among the input's records. */
    private static byte[] acrossBatches(byte[] input, int variation) {
        return new RdbBuilder()
                .raw(Arrays.copyOf(input, FileHeader.SIZE))
                .aux("", new byte[BATCH_SIZE - 8 - variation])
                .raw(Arrays.copyOfRange(input, FileHeader.SIZE, input.length))
                .bytes();
    }

    private static final class Worker implements BatchWorker {
        private final ByteArrayOutputStream own = new ByteArrayOutputStream();
        private final OutputStream all;

        Worker(OutputStream all) {
            this.all = all;
        }

        @Override
        public void process(RecordDecoder records) throws IOException {
            writeKeys(records, own);
        }

        @Override
        public void commit() throws IOException {
            own.writeTo(all);
            own.reset();
        }
    }

    private static void writeKeys(RdbReader reader, OutputStream out) throws IOException {
        while (reader.next()) {
            if (reader.kind() == RecordKind.KEY) {
                out.write((reader.database() + " " + reader.expiresAtMillis()).getBytes(UTF_8));
                reader.key().writeTo(out);
                switch (reader.type()) {
                    case STRING, JSON -> reader.openString().transferTo(out);
                    case MODULE, CRON -> reader.copyValueTo(out);
                    case STREAM -> writeStream(reader.stream(), out);
                    default -> writeElements(reader.type(), reader.elements(), out);
                }
            }
        }
    }

    private static void writeElements(ValueType type, ElementCursor elements, OutputStream out) throws IOException {
        while (elements.next()) {
            (type == ValueType.ARRAY ? elements.value() : elements.member()).writeTo(out);
            if (type == ValueType.HASH || type == ValueType.PATH_HASH) {
                elements.value().writeTo(out);
            } else if (type == ValueType.SORTED_SET) {
                out.write(Double.hashCode(elements.score()));
            }
        }
    }

    private static void writeStream(StreamCursor stream, OutputStream out) throws IOException {
        while (stream.nextEntry()) {
            while (stream.nextField()) {
                stream.field().writeTo(out);
                stream.value().writeTo(out);
            }
        }
        out.write(stream.readGroups().size());
    }
}
