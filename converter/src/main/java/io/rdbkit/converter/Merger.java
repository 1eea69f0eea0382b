package io.rdbkit.converter;

import io.rdbkit.converter.reshape.Outputs;
import io.rdbkit.converter.reshape.Reshaping;
import io.rdbkit.converter.reshape.SingleOutput;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Writes the keys and function libraries of several snapshots, of any versions, as one.
 *
 * <pre>{@code
 * ConvertOptions options = ConvertOptions.defaults().withDuplicatePolicy(DuplicatePolicy.LAST);
 * Merger.merge(List.of(Path.of("a.rdb"), Path.of("b.rdb")), Path.of("all.rdb"), options);
 * }</pre>
 *
 * <p>The default target is the newest of those that {@link Converter} would choose for the inputs. A library that is
 * the same in several inputs is written once. Inputs may be read twice, so a stream is first copied to a temporary file.
 */
public final class Merger {
    private Merger() {}

    /** Merges files into one that must not exist yet. */
    public static ConversionReport merge(List<Path> inputs, Path output, ConvertOptions options) throws IOException {
        return merge(inputs.stream().map(Source::of).toList(), Destination.of(output), options);
    }

    /**
     * Merges snapshots. It fails as {@link Converter#convert(Source, Destination, ConvertOptions)} does.
     *
     * @throws DataLossException also if a name repeats, unless the options have a {@link DuplicatePolicy} for it
     */
    public static ConversionReport merge(List<Source> inputs, Destination output, ConvertOptions options)
            throws IOException {
        try (SingleOutput out = new SingleOutput(output, inputs, options)) {
            return out.commit(Reshaping.merge(inputs, options, out));
        }
    }

    /** Does all that {@link #merge} does but write. Losses that are not allowed are reported, not thrown. */
    public static ConversionReport dryRun(List<Source> inputs, ConvertOptions options) throws IOException {
        return Reshaping.merge(inputs, options, Outputs.none());
    }
}
