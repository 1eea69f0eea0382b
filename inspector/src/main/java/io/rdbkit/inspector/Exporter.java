package io.rdbkit.inspector;

import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.edit.EditedInput;
import io.rdbkit.converter.edit.Edits;
import io.rdbkit.converter.file.OutputFile;
import io.rdbkit.inspector.text.csv.ElementCsv;
import io.rdbkit.inspector.text.csv.GrowthCsv;
import io.rdbkit.inspector.text.csv.MemoryCsv;
import io.rdbkit.inspector.text.export.Export;
import io.rdbkit.inspector.text.export.KeyNameWriter;
import io.rdbkit.inspector.text.export.RecordWriter;
import io.rdbkit.inspector.text.jsonl.JsonlWriter;
import io.rdbkit.inspector.text.resp.RespWriter;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Writes what a snapshot holds as text or as commands, in the file's order and in fixed memory.
 *
 * <pre>{@code
 * Exporter.export(Path.of("dump.rdb"), Path.of("dump.jsonl"), ExportOptions.of(ExportFormat.JSONL));
 * }</pre>
 *
 * <p>An output file is whole or absent. A stream keeps what was written before a failure, so JSON lines then end with
 * one that {@link Importer} refuses. So that a server is not fed half a snapshot, a file's checksum and losses are
 * checked before its commands go to a stream.
 */
public final class Exporter {
    private Exporter() {}

    /** Exports one file to another, which must not exist yet. */
    public static ExportReport export(Path input, Path output, ExportOptions options) throws IOException {
        return export(Source.of(input), Destination.of(output), options);
    }

    /**
     * Exports a snapshot.
     *
     * @throws RdbException if the input is damaged or unsupported
     * @throws DataLossException if the output cannot hold some data, and that loss is not allowed
     * @throws FileAlreadyExistsException if the output exists and is not to be overwritten
     * @throws UsageException if the output is the input, or the options do not suit each other or the input
     */
    public static ExportReport export(Source input, Destination output, ExportOptions options) throws IOException {
        if (options.format() == ExportFormat.CSV && !options.estimate().older().isEmpty()) {
            if (Export.hasEdits(options)) {
                throw new UsageException("a table of growth takes filters, but no edits. Convert the snapshots first.");
            }
            return GrowthCsv.export(
                    input,
                    output,
                    options.estimate().withFilter(options.filter()).withThreads(options.threads()));
        }
        try (EditedInput edited = new EditedInput(input, options.conversion())) {
            if (options.format() == ExportFormat.RESP && !isFileOrAbsent(output.path()) && input.canBeReadAgain()) {
                try (RecordDecoder file = open(input, edited, options)) {
                    Export.run(
                            edited,
                            file,
                            OutputStream.nullOutputStream(),
                            options,
                            RespWriter.doubtfulKeysOnly(options, file.header()));
                }
            }
            try (RecordDecoder file = open(input, edited, options);
                    OutputFile out = OutputFile.create(output, List.of(input)).compressingOn(options.threads())) {
                ExportReport report = Export.run(edited, file, out.stream(), options, writers(options, file.header()));
                out.commit();
                return report;
            }
        }
    }

    private static RecordDecoder open(Source input, EditedInput edited, ExportOptions options) throws IOException {
        if (!options.conversion().keepsCommands()) {
            return edited.open();
        }
        if (Edits.looksForRepeats(options.conversion())) {
            throw new UsageException(
                    "commands are copied unchanged, so they cannot be kept while keys are moved, renamed or settled by --on-duplicate. Apply them with --replay instead.");
        }
        return RecordDecoder.openLog(input);
    }

    private static RecordWriter.Factory writers(ExportOptions options, FileHeader header) {
        return switch (options.format()) {
            case JSONL -> JsonlWriter::new;
            case RESP -> RespWriter.factory(options, header);
            case CSV -> MemoryCsv.factory(options.estimate(), options.hasAccessColumns(), header);
            case ELEMENTS -> (out, findings) -> new ElementCsv(out);
            case KEYS -> (out, findings) -> new KeyNameWriter(out);
        };
    }

    /** False for a stream, a pipe or a device, which can be neither read twice nor taken back. */
    private static boolean isFileOrAbsent(Optional<Path> path) {
        return path.isPresent()
                && (Files.isRegularFile(path.get()) || Files.isDirectory(path.get()) || !Files.exists(path.get()));
    }
}
