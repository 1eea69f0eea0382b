package io.rdbkit.inspector;

import io.rdbkit.converter.Destination;
import io.rdbkit.converter.file.OutputFile;
import io.rdbkit.inspector.survey.html.Page;
import io.rdbkit.inspector.survey.info.Survey;
import io.rdbkit.inspector.survey.memory.Estimation;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Writes a {@link SnapshotInfo} and a {@link MemoryReport} as one HTML page that needs no other file and no network.
 * The page has key names and aux fields, but no values.
 */
public final class HtmlReporter {
    private HtmlReporter() {}

    /** Writes the page for one file to another, which must not exist yet. */
    public static MemoryReport write(Path input, Path output, MemoryOptions options) throws IOException {
        return write(Source.of(input), Destination.of(output), options);
    }

    /**
     * Reads the snapshot once, writes the page, and returns the estimate that it shows. A file is whole or absent.
     *
     * @throws RdbException if the input is damaged or unsupported
     * @throws FileAlreadyExistsException if the output exists and is not to be overwritten
     * @throws UsageException if the output is the input
     */
    public static MemoryReport write(Source input, Destination output, MemoryOptions options) throws IOException {
        return write(List.of(input), output, options);
    }

    /** Writes one page for the snapshots of a cluster's nodes, likewise. */
    public static MemoryReport write(List<Source> inputs, Destination output, MemoryOptions options)
            throws IOException {
        InfoOptions scan = InfoOptions.defaults().withFilter(options.filter()).withThreads(options.threads());
        Estimation estimation = new Estimation(options, inputs.size());
        try (OutputFile out = OutputFile.create(
                output, Stream.concat(inputs.stream(), options.older().stream()).toList())) {
            List<Page.Input> described = new ArrayList<>();
            for (Source input : inputs) {
                try (Survey survey = Survey.open(input, scan)) {
                    described.add(new Page.Input(input.name(), estimation.read(input, survey)));
                }
            }
            MemoryReport memory = estimation.finish();
            Page.write(described, memory, options, out.stream());
            out.commit();
            return memory;
        }
    }
}
