package io.rdbkit.inspector.text.imports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.report.Repeats;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Opcode;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.CharacterCodingException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Feeds each line's record to a conversion, which gives it the target's form and counts what is lost. */
public final class Import implements Closeable {
    private final ConvertOptions options;
    private final OutputStream out;
    private final Workspace workspace;
    private final Draft draft;
    private final RepeatFinder names;
    private @Nullable Conversion conversion;

    /** The stream is neither flushed nor closed. */
    public Import(ConvertOptions options, OutputStream out) {
        this.options = options;
        this.out = out;
        workspace = new Workspace(options.usesLzf());
        draft = workspace.own(new Draft(workspace));
        names = workspace.newRepeatFinder(HashGroups.DEFAULT_MEMORY_BYTES);
    }

    /** Reads the text to its end, and leaves it open. Follow with {@link Conversion#refuseLosses}. */
    public ConversionReport run(InputStream bytes) throws IOException {
        UnicodeReader text = new UnicodeReader(bytes);
        JsonInput in = workspace.own(new JsonInput(text));
        LineImport line = new LineImport(in, workspace, draft);
        try {
            for (; in.nextLine(); line.end()) {
                line.read();
                add(line);
            }
        } catch (JsonProcessingException e) {
            throw line.locate(describe(e, in));
        } catch (CharacterCodingException e) {
            throw line.locate(atCursor(RdbException.Kind.DAMAGED, in, "text in " + text.encoding(), "other bytes")
                    .advise("Save the file as UTF-8. Write a value that is not text as {\"base64\":\"...\"}."));
        } catch (RdbException e) {
            throw line.locate(e);
        }
        if (conversion == null) {
            throw new RdbException(RdbException.Kind.TRUNCATED, -1, "JSON lines", "none")
                    .advise("Check that the export or the filter that wrote them has worked.");
        }
        refuseRepeats();
        conversion.countBytesRead(text.byteCount());
        return conversion.finish();
    }

    private void add(LineImport line) throws IOException {
        if (conversion == null) {
            conversion = start(line.source());
        }
        if (!line.isHeader()) {
            conversion.addRecord(line.open(names, options.movedDatabases()));
        }
    }

    /** Only a header has aux fields, and it has no value, so the draft is free to carry them. */
    private Conversion start(FileHeader source) throws IOException {
        Conversion started = workspace.own(new Conversion(Conversion.targetFor(options, source), options, out));
        draft.setAux(source.aux());
        for (Map.Entry<String, String> aux : source.aux().entrySet()) {
            draft.clear();
            byte[] value = aux.getValue().getBytes(ISO_8859_1);
            draft.lead.out.writeString(aux.getKey());
            draft.lead.out.writeString(value, 0, value.length);
            draft.beginRecord().writeByte(Opcode.AUX);
            started.addRecord(draft.openRecord(Dialect.REDIS, 0));
        }
        return started;
    }

    private void refuseRepeats() throws IOException {
        RepeatFinder.Repeat repeat = names.finish();
        if (repeat == null) {
            return;
        }
        String found = "a repeat of the one on line " + repeat.originalLine();
        RdbException error = repeat.scope() < 0
                ? JsonInput.errorAt(
                        RdbException.Kind.DAMAGED,
                        repeat.line(),
                        ".value",
                        (repeat.scope() == Repeats.LIBRARIES ? "the library " : "the function ") + repeat.name()
                                + " once",
                        found)
                : JsonInput.errorAt(RdbException.Kind.DAMAGED, repeat.line(), ".key", "each key once", found)
                        .inKey((int) repeat.scope(), repeat.name());
        throw error.advise("Servers refuse such a file. Remove one of the two lines.");
    }

    private static RdbException describe(JsonProcessingException failure, JsonInput in) {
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
                                    : "Put so long a number in quotes. No value nests so deeply; see docs/jsonl.md.");
        }
        long line = in.parser.currentLocation().getLineNr();
        String start = line > in.startLine() && !in.path().isEmpty()
                ? ", in the object that starts on line " + in.startLine()
                : "";
        return atCursor(RdbException.Kind.DAMAGED, in, "JSON", "other text (" + reason + ")" + start);
    }

    private static RdbException atCursor(RdbException.Kind kind, JsonInput in, String expected, String found) {
        return JsonInput.errorAt(kind, in.parser.currentLocation().getLineNr(), in.path(), expected, found);
    }

    @Override
    public void close() throws IOException {
        workspace.close();
    }
}
