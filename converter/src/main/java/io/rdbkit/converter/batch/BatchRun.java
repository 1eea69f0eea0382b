package io.rdbkit.converter.batch;

import io.rdbkit.converter.BatchReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DestinationFolder;
import io.rdbkit.converter.InputStep;
import io.rdbkit.converter.batch.SnapshotFinder.Found;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run over a folder: finds the inputs, takes over from earlier runs, converts, and writes the manifest. */
public final class BatchRun {
    private record Report(
            @Override List<BatchReport.Item> items,
            @Override long otherFileCount) implements BatchReport {}

    private final Folders folders;
    private final @Nullable InputStep step;
    private final DestinationFolder destination;
    private final ConvertOptions options;
    private final List<Found> inputs;
    private final List<Path> outputs;
    private final BatchManifest manifest;

    private BatchRun(Path folder, @Nullable InputStep step, DestinationFolder destination, ConvertOptions options)
            throws IOException {
        this.step = step;
        this.destination = destination;
        this.options = options;
        folders = new Folders(folder, destination);
        inputs = folders.inputs.found;
        outputs = OutputNames.ofPaths(
                inputs.stream().map(Found::name).toList(),
                destination.compression().orElse(null),
                options.keepsCommands());
        manifest = new BatchManifest(destination.path());
    }

    public static BatchReport run(
            Path folder,
            @Nullable InputStep step,
            DestinationFolder destination,
            ConvertOptions options,
            boolean isDry,
            Consumer<BatchReport.Item> listener)
            throws IOException {
        BatchRun run = new BatchRun(folder, step, destination, options);
        return isDry ? run.dryRun(listener) : run.write(listener);
    }

    private BatchReport dryRun(Consumer<BatchReport.Item> listener) throws IOException {
        manifest.read(destination.overwrites());
        Path journal = destination.path().resolve(Journal.NAME);
        if (Files.exists(journal)) {
            try (InputStream in = Files.newInputStream(journal)) {
                Journal.replay(in, manifest);
            }
        }
        return convertAll(null, listener);
    }

    private BatchReport write(Consumer<BatchReport.Item> listener) throws IOException {
        Folders.create(destination.path());
        try (Journal journal = new Journal(destination.path())) {
            try {
                manifest.read(destination.overwrites());
            } catch (IOException | UsageException e) {
                if (!journal.wasLeft) {
                    journal.delete();
                }
                throw e;
            }
            journal.replayInto(manifest);
            if (journal.wasLeft) {
                removeUnfinishedFiles();
            }
            BatchReport report = convertAll(journal, listener);
            manifest.write(
                    outputs.stream().map(FileNames::inManifest).collect(Collectors.toSet()),
                    inputs.stream()
                            .map(input -> Source.of(folders.input(input.name())))
                            .toList());
            journal.delete();
            return report;
        }
    }

    private void removeUnfinishedFiles() throws IOException {
        Set<Path> written = new HashSet<>(Set.of(destination.path()));
        outputs.forEach(output -> written.add(destination.path().resolve(output).resolveSibling("")));
        for (Path folder : written) {
            if (!Files.isDirectory(folder)) {
                continue;
            }
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.filter(SnapshotFinder::isUnfinished)
                        .filter(Files::isRegularFile)
                        .toList()) {
                    Files.deleteIfExists(file);
                }
            }
        }
    }

    private BatchReport convertAll(@Nullable Journal journal, Consumer<BatchReport.Item> listener) throws IOException {
        FileConverter converter = new FileConverter(folders, step, options, manifest, journal);
        BatchReport.Item[] items = new BatchReport.Item[inputs.size()];
        Scheduler.run(inputs.stream().mapToLong(Found::size).toArray(), options.threads(), (index, threads) -> {
            items[index] = converter.convert(inputs.get(index), outputs.get(index), threads);
            synchronized (items) {
                listener.accept(items[index]);
            }
        });
        return new Report(List.of(items), folders.inputs.otherFileCount);
    }
}
