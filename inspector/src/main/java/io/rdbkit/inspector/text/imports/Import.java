package io.rdbkit.inspector.text.imports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.encode.JavaValue;
import io.rdbkit.converter.encode.ValueEncoder;
import io.rdbkit.converter.report.Repeats;
import io.rdbkit.converter.rewrite.Assembly;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.spill.RepeatedNames;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.CharacterCodingException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Feeds each line's record to a conversion, which gives it the target's form and counts what is lost. */
public final class Import implements ParsedAhead.Taker, Closeable {
    private final ConvertOptions options;
    private final OutputStream out;
    private final ValueEncoder encoder;
    private final LineImport line;
    private @Nullable Assembly assembly;

    /** The general parser, if workers may take lines from it. They read only UTF-8. */
    private @Nullable AnyJsonInput shared;

    /** The stream is neither flushed nor closed. */
    public Import(ConvertOptions options, OutputStream out) {
        this.options = options;
        this.out = out;
        encoder = new ValueEncoder(options.usesLzf() ? new Lzf() : null);
        line = new LineImport(encoder, KeyedHash.withRandomKey());
    }

    /** Reads the text to its end, and leaves it open.  */
    public ConversionReport run(InputStream bytes) throws IOException {
        try (ParsedAhead rest = new ParsedAhead(bytes, options, this);
                UnicodeReader text = new UnicodeReader(rest);
                AnyJsonInput in = new AnyJsonInput(text)) {
            shared = text.encoding().equals(UTF_8.name()) ? in : null;
            addLines(in, text.encoding());
            if (assembly == null) {
                throw new RdbException(RdbException.Kind.TRUNCATED, -1, "JSON lines", "none")
                        .advise("Check that the export or the filter that wrote them has worked.");
            }
            return assembly.finish(rest.byteCount(), Import::describe);
        }
    }

    private void addLines(AnyJsonInput in, String encoding) throws IOException {
        try {
            for (; in.nextLine(); line.end()) {
                line.read(in);
                add(in);
            }
        } catch (JsonProcessingException e) {
            throw line.locate(describe(e, in));
        } catch (CharacterCodingException e) {
            throw line.locate(atCursor(RdbException.Kind.DAMAGED, in, "text in " + encoding, "other bytes")
                    .advise("Save the file as UTF-8. Write a value that is not text as {\"base64\":\"...\"}."));
        } catch (RdbException e) {
            throw line.locate(e);
        }
    }

    /** The first line decides the target, so it always goes to the general parser. */
    @Override
    public boolean isBetweenLines() {
        return assembly != null && shared != null && shared.isBetweenLines();
    }

    @Override
    public void take(Chunk chunk) throws IOException {
        long firstLine = requireNonNull(shared).cursorLine();
        int start = 0;
        for (Chunk.Entry entry : chunk.entries) {
            RecordDecoder record =
                    encoder.openWritten(chunk.records.array(), start, entry.end(), entry.dialect(), entry.database());
            add(record, firstLine + entry.line());
            start = entry.end();
        }
        shared.skipLines(chunk.lineCount);
    }

    private void add(JsonInput in) throws IOException {
        if (assembly == null) {
            assembly = new Assembly(line.source(), options, out);
            addAux(line.source().aux(), assembly);
        }
        if (!line.isHeader()) {
            add(line.open(in), in.startLine());
        }
    }

    private void add(RecordDecoder record, long lineNumber) throws IOException {
        try {
            requireNonNull(assembly).add(record, lineNumber);
        } catch (RdbException e) {
            throw JsonInput.errorAt(e.kind(), lineNumber, "." + Field.VALUE.label(), e.expected(), e.found());
        }
    }

    /** A line with aux fields is a header, which has no value, so the encoder is free to carry them. */
    private void addAux(Map<String, String> fields, Assembly to) throws IOException {
        encoder.setAux(fields);
        for (Map.Entry<String, String> aux : fields.entrySet()) {
            encoder.begin(ValueType.STRING);
            encoder.string(JavaValue.view(Bytes.of(aux.getValue().getBytes(ISO_8859_1))));
            encoder.end();
            to.add(encoder.openFileRecord(Opcode.AUX, JavaValue.view(Bytes.of(aux.getKey()))), 1);
        }
    }

    private static RdbException describe(RepeatedNames.Repeat repeat) {
        String found = "a repeat of the one on line " + repeat.originalPlace();
        RdbException error = repeat.scope() < 0
                ? JsonInput.errorAt(
                        RdbException.Kind.DAMAGED,
                        repeat.place(),
                        ".value",
                        (repeat.scope() == Repeats.LIBRARIES ? "the library " : "the function ") + repeat.name()
                                + " once",
                        found)
                : JsonInput.errorAt(RdbException.Kind.DAMAGED, repeat.place(), ".key", "each key once", found)
                        .inKey((int) repeat.scope(), repeat.name());
        return error.advise("Servers refuse such a file. Remove one of the two lines, or choose with --on-duplicate.");
    }

    private static RdbException describe(JsonProcessingException failure, AnyJsonInput in) {
        if (failure instanceof JsonEOFException) {
            return JsonInput.errorAt(
                            RdbException.Kind.TRUNCATED,
                            in.startLine(),
                            in.path(),
                            "the rest of the line",
                            "the end of the file")
                    .advise("The file is cut short. Copy or export it again.");
        }
        // The parser's message goes on about its own settings.
        String reason = Bytes.of(failure.getOriginalMessage()
                        .split(", from `|: enable `| \\(for \\w+ starting at| \\(not recognized", 2)[0])
                .abbreviate(200);
        if (failure instanceof StreamConstraintsException) {
            // Only the limits on strings and names follow the heap. Those on digits and depth are the parser's own.
            return atCursor(RdbException.Kind.LIMIT, in, "JSON within the parser's limits", "more: " + reason)
                    .advise(
                            reason.startsWith("String") || reason.startsWith("Name")
                                    ? "Write a long string as {\"parts\":[...]}, or give Java more memory, as in JAVA_OPTS=-Xmx4g."
                                    : "Put so long a number in quotes. No value nests so deeply; see docs/reference/jsonl.md.");
        }
        long line = in.cursorLine();
        String start = line > in.startLine() && !in.path().isEmpty()
                ? ", in the object that starts on line " + in.startLine()
                : "";
        return atCursor(RdbException.Kind.DAMAGED, in, "JSON", "other text (" + reason + ")" + start);
    }

    private static RdbException atCursor(RdbException.Kind kind, AnyJsonInput in, String expected, String found) {
        return JsonInput.errorAt(kind, in.cursorLine(), in.path(), expected, found);
    }

    @Override
    public void close() throws IOException {
        try (encoder;
                line) {
            if (assembly != null) {
                assembly.close();
            }
        }
    }
}
