package io.rdbkit.converter;

import io.rdbkit.converter.batch.BatchRun;
import io.rdbkit.converter.batch.OutputNames;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Converts every snapshot under a folder, several at a time, keeping relative names.
 *
 * <pre>{@code
 * BatchReport report = BatchConverter.convert(Path.of("backups"), Path.of("converted"), options);
 * report.items().forEach(item -> item.failure().ifPresent(e -> log(item.input(), e)));
 * }</pre>
 *
 * <p>A file that fails does not stop the rest: see its {@link BatchReport.Item#failure()}. The output folder gets a
 * {@code manifest.json} with checksums, by which a later run skips what is done, even if this one is killed. With a
 * filter or a transform of your own, {@linkplain ConvertOptions#withFilter(io.rdbkit.reader.KeyFilter, String) name it} for that.
 */
public final class BatchConverter {
    private BatchConverter() {}

    /** Converts into a folder, replacing only what its manifest lists. */
    public static BatchReport convert(Path folder, Path outputFolder, ConvertOptions options) throws IOException {
        return convert(folder, DestinationFolder.of(outputFolder), options, item -> {});
    }

    /**
     * Converts, and tells the listener of each file as it ends, on one thread at a time.
     *
     * @throws UsageException if there is no snapshot, the folders are the same, or the manifest is not one
     * @throws IOException if a folder or the manifest cannot be used, or another batch is writing there
     */
    public static BatchReport convert(
            Path folder, DestinationFolder output, ConvertOptions options, Consumer<BatchReport.Item> listener)
            throws IOException {
        return BatchRun.run(folder, null, output, options, false, listener);
    }

    /** Converts what the step makes of each file. */
    public static BatchReport convert(
            Path folder,
            InputStep step,
            DestinationFolder output,
            ConvertOptions options,
            Consumer<BatchReport.Item> listener)
            throws IOException {
        return BatchRun.run(folder, step, output, options, false, listener);
    }

    /** Does all that {@link #convert} does but write. A loss that is not allowed is that file's failure. */
    public static BatchReport dryRun(
            Path folder, DestinationFolder output, ConvertOptions options, Consumer<BatchReport.Item> listener)
            throws IOException {
        return BatchRun.run(folder, null, output, options, true, listener);
    }

    /** The same, for what the step makes of each file. */
    public static BatchReport dryRun(
            Path folder,
            InputStep step,
            DestinationFolder output,
            ConvertOptions options,
            Consumer<BatchReport.Item> listener)
            throws IOException {
        return BatchRun.run(folder, step, output, options, true, listener);
    }

    /**
     * The names that a batch gives to the outputs of these inputs, in their order. All are relative, with slashes.
     *
     * @param compression of every output, or null for each input's own
     */
    public static List<String> outputNames(
            List<String> inputs, @Nullable Compression compression, boolean keepsCommands) {
        return OutputNames.of(inputs, compression, keepsCommands);
    }
}
