package io.rdbkit.inspector.text.show;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Remark;
import io.rdbkit.converter.report.RemarkKind;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.inspector.ExportFormat;
import io.rdbkit.inspector.ExportOptions;
import io.rdbkit.inspector.PrintOptions;
import io.rdbkit.inspector.PrintReport;
import io.rdbkit.inspector.text.export.Export;
import io.rdbkit.inspector.text.export.Findings;
import io.rdbkit.inspector.text.export.Outlet;
import io.rdbkit.inspector.text.export.RecordWriter;
import io.rdbkit.inspector.text.jsonl.JsonlWriter;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Finds a key by name and prints it. It is an export of that one key, in a format of its own. */
public final class Lookup {
    /** Why what was printed may not be what a server would say. */
    enum Doubt implements RemarkKind {
        OTHER_KEYS("The name comes again, in database @. The first is shown; choose with --db."),
        LATER_COMMANDS("Commands follow the snapshot (#), and may change this answer. To apply them, use --replay.");

        private final String template;

        Doubt(String template) {
            this.template = template;
        }

        @Override
        public boolean isWarning() {
            return true;
        }

        @Override
        public String template() {
            return template;
        }
    }

    private record Report(
            @Override boolean isFound, @Override List<Remark> remarks) implements PrintReport {}

    private final PrintOptions options;
    private final Tally doubts = new Tally();
    private boolean isFound;

    private Lookup(PrintOptions options) {
        this.options = options;
    }

    public static PrintReport run(Source input, Bytes key, PrintOptions options, OutputStream out) throws IOException {
        if (options.format() != PrintOptions.Format.JSON) {
            return new Lookup(options).export(input, key, out);
        }
        // Half an object is of no use to a program, so nothing is printed until the input has proved sound.
        try (Spool fields = new Spool()) {
            PrintReport report = new Lookup(options).export(input, key, fields);
            String remarks = report.remarks().stream().map(Remark::toJson).collect(Collectors.joining(","));
            out.write(("{\"found\":" + report.isFound() + ",\"remarks\":[" + remarks + "]").getBytes(UTF_8));
            fields.writeTo(out);
            out.write("}\n".getBytes(UTF_8));
            return report;
        }
    }

    private PrintReport export(Source input, Bytes key, OutputStream out) throws IOException {
        byte[] name = key.toByteArray();
        ExportOptions exporting = ExportOptions.of(ExportFormat.JSONL)
                .withAllowedLosses(List.of(LossKind.values()))
                .withFilter(header -> header.key().length() == name.length
                        && Arrays.equals(
                                header.key().array(),
                                header.key().offset(),
                                header.key().offset() + name.length,
                                name,
                                0,
                                name.length)
                        && options.database().orElse(header.database()) == header.database());
        try (RecordDecoder file = RecordDecoder.open(input)) {
            Export.run(file, out, exporting, Printer::new);
            doubts.note(Doubt.LATER_COMMANDS, file.ending().commandCount());
            doubts.noteEnding(file);
        }
        return new Report(isFound, doubts.remarks());
    }

    private final class Printer implements RecordWriter {
        private final Outlet out;
        private final Findings findings;

        Printer(Outlet out, Findings findings) {
            this.out = out;
            this.findings = findings;
        }

        @Override
        public boolean writeKey(RecordDecoder in) throws IOException {
            if (isEmptyCollection(in)) {
                return false;
            }
            out.awaitTurn();
            if (isFound) {
                doubts.note(Doubt.OTHER_KEYS, Integer.toString(in.database()));
                return false;
            }
            isFound = true;
            OutputBuffer buffer = new OutputBuffer(out, 1 << 16);
            try (Meaning meaning = Meaning.of(in, options.showsPositions())) {
                switch (options.format()) {
                    case TEXT -> new KeyText(buffer, meaning).write(in);
                    case RAW -> KeyBytes.write(in, meaning, buffer);
                    case JSON -> writeJson(in, meaning, buffer);
                }
            }
            buffer.flush();
            return true;
        }

        /** No server would have such a key. It leaves the value held, since printing reads it more than once. */
        private boolean isEmptyCollection(RecordDecoder in) throws IOException {
            in.value().hold();
            boolean isEmpty = KeyText.isCollection(in.type()) && !in.elements().next();
            in.value().rewind();
            return isEmpty;
        }

        private void writeJson(RecordDecoder in, Meaning meaning, OutputBuffer buffer) throws IOException {
            buffer.write(",\"meaning\":".getBytes(UTF_8));
            meaning.writeJson(in, buffer);
            buffer.write(",\"record\":".getBytes(UTF_8));
            buffer.flush();
            try (RecordWriter line = new JsonlWriter(out, findings)) {
                line.writeKey(in);
                line.flush();
            }
        }

        @Override
        public void flush() {}
    }
}
