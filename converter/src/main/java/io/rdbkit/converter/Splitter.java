package io.rdbkit.converter;

import io.rdbkit.converter.reshape.DatabaseDivision;
import io.rdbkit.converter.reshape.Division;
import io.rdbkit.converter.reshape.Outputs;
import io.rdbkit.converter.reshape.Reshaping;
import io.rdbkit.converter.reshape.SplitOutputs;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Divides a snapshot's keys among several, in one pass. Function libraries and modules' own data go to every part.
 *
 * <pre>{@code
 * SplitReport report = Splitter.split(Path.of("dump.rdb"), Path.of("shards"), SplitLayout.shards(3), options);
 * }</pre>
 *
 * <p>No part gets its name until all are whole.
 */
public final class Splitter {
    private record Report(
            @Override ConversionReport total, @Override List<SplitReport.Part> parts) implements SplitReport {}

    private record PartReport(
            @Override String fileName,
            @Override Optional<String> slots,
            @Override int database,
            @Override long keyCount,
            @Override long byteCount)
            implements SplitReport.Part {}

    private Splitter() {}

    /** Splits a file into a folder, which must not have files with the parts' names. */
    public static SplitReport split(Path input, Path folder, SplitLayout layout, ConvertOptions options)
            throws IOException {
        return split(Source.of(input), DestinationFolder.of(folder), layout, options);
    }

    /** Splits a snapshot. It fails as {@link Converter#convert(Source, Destination, ConvertOptions)} does. */
    public static SplitReport split(Source input, DestinationFolder folder, SplitLayout layout, ConvertOptions options)
            throws IOException {
        try (SplitOutputs outputs = new SplitOutputs(folder, layout.division, input, options)) {
            Reshaping.Result result = Reshaping.split(input, layout.division, options, outputs);
            SplitReport report = report(result, layout.division, folder);
            outputs.commit(report);
            return report;
        }
    }

    /** Does all that {@link #split} does but write. Losses that are not allowed are reported, not thrown. */
    public static SplitReport dryRun(Source input, SplitLayout layout, ConvertOptions options) throws IOException {
        Reshaping.Result result = Reshaping.split(input, layout.division, options, Outputs.none());
        return report(result, layout.division, DestinationFolder.of(Path.of("")));
    }

    private static SplitReport report(Reshaping.Result result, Division division, DestinationFolder folder) {
        List<SplitReport.Part> parts = new ArrayList<>();
        result.parts()
                .forEach((number, part) -> parts.add(new PartReport(
                        SplitOutputs.fileName(division, number, folder),
                        division.slotsOf(number),
                        division instanceof DatabaseDivision ? number : 0,
                        part.keysWritten(),
                        part.bytesWritten())));
        return new Report(result.total(), List.copyOf(parts));
    }
}
