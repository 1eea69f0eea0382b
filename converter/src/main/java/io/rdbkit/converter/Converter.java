package io.rdbkit.converter;

import io.rdbkit.converter.edit.Edits;
import io.rdbkit.converter.edit.RereadableInputs;
import io.rdbkit.converter.reshape.Outputs;
import io.rdbkit.converter.reshape.Reshaping;
import io.rdbkit.converter.reshape.SingleOutput;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.converter.rewrite.NodeCountChanged;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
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
     * @throws UsageException if the output is the input, or the options do not suit each other or the input
     */
    public static ConversionReport convert(Source input, Destination output, ConvertOptions options)
            throws IOException {
        try (SingleOutput out = new SingleOutput(output, List.of(input), options)) {
            if (Edits.looksForRepeats(options)) {
                return out.commit(Reshaping.convert(input, options, out));
            }
            // A caller's transform may have effects of its own, so it is not run twice to save a temporary file.
            boolean mayRepeat = input.canBeReadAgain() && options.transform().isEmpty();
            return out.commit(run(input, out, options, mayRepeat));
        }
    }

    /** Does all that {@link #convert} does but write. Losses that are not allowed are reported, not thrown. */
    public static ConversionReport dryRun(Source input, ConvertOptions options) throws IOException {
        if (Edits.looksForRepeats(options)) {
            return Reshaping.convert(input, options, Outputs.none());
        }
        return run(input, Outputs.none(), options, false);
    }

    private static ConversionReport run(Source input, Outputs output, ConvertOptions options, boolean mayRepeat)
            throws IOException {
        try (RecordDecoder file = RereadableInputs.open(input, options);
                Conversion conversion =
                        new Conversion(Conversion.targetFor(options, file.header()), options, output.open(0))) {
            if (mayRepeat && output.canRestart()) {
                conversion.trustNodeCounts();
            }
            return conversion.convertFile(file);
        } catch (NodeCountChanged rare) {
            output.restart();
            return run(input, output, options, false);
        }
    }
}
