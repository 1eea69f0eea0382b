package io.rdbkit.converter;

import io.rdbkit.converter.file.OutputFile;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Rewrites a snapshot for another server. Ziplists become listpacks where the target has them, what the target cannot
 * load is rewritten in the nearest form that it can, and all else is copied as it is stored.
 *
 * <pre>{@code
 * ConvertOptions options = ConvertOptions.defaults().withTarget(Target.parse("redis-6.2"));
 * ConversionReport report = Converter.convert(Path.of("dump.rdb"), Path.of("old.rdb"), options);
 * }</pre>
 *
 * <p>An output file is whole or absent, and the input is never written. A stream that is written to when a conversion
 * fails is left without a snapshot's end, so that no server loads it.
 */
public final class Converter {
    private Converter() {}

    /** Converts one file to another, which must not exist yet. */
    public static ConversionReport convert(Path input, Path output, ConvertOptions options) throws IOException {
        return convert(Source.of(input), Destination.of(output), options);
    }

    /**
     * Converts a snapshot.
     *
     * @throws RdbException if the input is damaged or unsupported
     * @throws DataLossException if the target cannot hold some data, and that loss is not allowed
     * @throws FileAlreadyExistsException if the output exists and is not to be overwritten
     * @throws IllegalArgumentException if the output is the input, or the options do not suit each other or the input
     */
    public static ConversionReport convert(Source input, Destination output, ConvertOptions options)
            throws IOException {
        try (RecordDecoder file = RecordDecoder.open(input);
                OutputFile out = OutputFile.create(output, List.of(input))) {
            OutputCheck check = options.check().orElse(null);
            if (check != null
                    && output.path()
                            .filter(path -> !Files.exists(path) || Files.isRegularFile(path))
                            .isEmpty()) {
                throw new IllegalArgumentException(output + " cannot be read back to check it. Write to a file.");
            }
            ConversionReport report = run(file, out.stream(), options);
            Conversion.refuseLosses(report);
            if (check != null) {
                check.check(out.finish().orElseThrow(), report);
            }
            out.commit();
            return report;
        }
    }

    /** Does all that {@link #convert} does but write. Losses that are not allowed are reported, not thrown. */
    public static ConversionReport dryRun(Source input, ConvertOptions options) throws IOException {
        try (RecordDecoder file = RecordDecoder.open(input)) {
            return run(file, OutputStream.nullOutputStream(), options);
        }
    }

    private static ConversionReport run(RecordDecoder file, OutputStream out, ConvertOptions options)
            throws IOException {
        try (Conversion conversion = new Conversion(Conversion.targetFor(options, file.header()), options, out)) {
            return conversion.convertFile(file);
        }
    }
}
