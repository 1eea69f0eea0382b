package io.rdbkit.inspector;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.file.OutputFile;
import io.rdbkit.inspector.text.imports.Import;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.source.SnapshotStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.List;

/**
 * Turns JSON lines, as {@link ExportFormat#JSONL} writes them or as anyone else does, into a snapshot for any target.
 *
 * <pre>{@code
 * Importer.importJsonl(Path.of("dump.jsonl"), Path.of("dump.rdb"), ConvertOptions.defaults());
 * }</pre>
 *
 * <p>The input may be compressed. An output file is whole or absent, and a stream that is written to when an import
 * fails is left without a snapshot's end.
 */
public final class Importer {
    private Importer() {}

    /** Imports one file to another, which must not exist yet. */
    public static ConversionReport importJsonl(Path input, Path output, ConvertOptions options) throws IOException {
        return importJsonl(Source.of(input), Destination.of(output), options);
    }

    /**
     * Imports JSON lines. The options mean what they do in a conversion, where the input's own format
     * is the one that its header line names.
     *
     * @throws RdbException if a line is wrong, or holds what a server would refuse; it names the line and the field
     * @throws DataLossException if the target cannot hold some data, and that loss is not allowed
     * @throws FileAlreadyExistsException if the output exists and is not to be overwritten
     * @throws UsageException if the output is the input, or the options keep commands or have a check
     */
    public static ConversionReport importJsonl(Source input, Destination output, ConvertOptions options)
            throws IOException {
        if (options.keepsCommands() || options.check().isPresent()) {
            throw new UsageException("an import has no commands to keep and no snapshot to be checked against");
        }
        try (InputStream text = SnapshotStream.open(input);
                OutputFile out = OutputFile.create(output, List.of(input)).compressingOn(options.threads());
                Import lines = new Import(options, out.stream())) {
            ConversionReport report = lines.run(text);

            out.commit();
            return report;
        } catch (RdbException e) {
            throw e.inSource(input.name());
        }
    }
}
