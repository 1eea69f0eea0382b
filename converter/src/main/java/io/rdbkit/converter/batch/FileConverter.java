package io.rdbkit.converter.batch;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.BatchReport;
import io.rdbkit.converter.BatchReport.Status;
import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.InputStep;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.OutputCheck;
import io.rdbkit.converter.Remark;
import io.rdbkit.converter.file.FileStamp;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.source.SourceFiles;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Converts one file of a batch, or finds that it is done. Several threads use it at once. */
final class FileConverter {
    private record Item(
            @Override Path input,
            @Override Path output,
            @Override Status status,
            @Override long keysWritten,
            @Override List<Loss> losses,
            @Override List<Remark> remarks,
            @Override Optional<Throwable> failure)
            implements BatchReport.Item {}

    private final Folders folders;
    private final @Nullable InputStep step;
    private final ConvertOptions options;
    private final String optionsSha256;
    private final BatchManifest manifest;

    /** Null in a dry run. */
    private final @Nullable Journal journal;

    FileConverter(
            Folders folders,
            @Nullable InputStep step,
            ConvertOptions options,
            BatchManifest manifest,
            @Nullable Journal journal) {
        this.folders = folders;
        this.step = step;
        this.options = options;
        this.optionsSha256 = Checksums.ofOptions(options, step);
        this.manifest = manifest;
        this.journal = journal;
    }

    BatchReport.Item convert(SnapshotFinder.Found file, Path output, int threads) {
        String inputName = FileNames.inManifest(file.name());
        String outputName = FileNames.inManifest(output);
        ManifestEntry listed = manifest.get(outputName);
        ManifestEntry earlier = listed != null && listed.input().equals(inputName) ? listed : null;
        try {
            if (file.fault() != null) {
                throw file.fault();
            }
            return convertUnlessDone(
                    file.name(), output, listed == null ? adopt(file.name(), output) : earlier, threads);
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            // Another input's entry stays, as its output does.
            if (listed == null || earlier != null) {
                manifest.put(ManifestEntry.failed(
                        inputName, outputName, describe(e), earlier == null ? "" : earlier.outputSha256()));
            }
            return new Item(file.name(), output, Status.FAILED, 0, List.of(), List.of(), Optional.of(e));
        }
    }

    /** The entry that an earlier release listed under an inexact name, if its checksum shows that it is this output's. */
    private @Nullable ManifestEntry adopt(Path input, Path output) throws IOException {
        ManifestEntry loose = manifest.get(FileNames.looseText(output));
        Path written = folders.output(output);
        if (loose == null
                || !loose.input().equals(FileNames.looseText(input))
                || !Files.isRegularFile(written)
                || !loose.outputSha256().equals(Checksums.ofFiles(List.of(written)))) {
            return null;
        }
        ManifestEntry exact = loose.withNames(FileNames.inManifest(input), FileNames.inManifest(output));
        manifest.put(exact);
        return exact;
    }

    private Item convertUnlessDone(Path inputName, Path outputName, @Nullable ManifestEntry earlier, int threads)
            throws IOException {
        Path input = folders.input(inputName);
        Path output = folders.output(outputName);
        FileStamp stamp = new FileStamp(input);
        String inputSha256 = Checksums.ofFiles(SourceFiles.of(input).files());
        if (earlier != null && isDone(earlier, inputSha256, output)) {
            return new Item(
                    inputName,
                    outputName,
                    Status.SKIPPED,
                    earlier.keysWritten(),
                    earlier.losses(),
                    earlier.remarks(),
                    Optional.empty());
        }
        boolean overwrites = folders.overwrites()
                || (earlier != null && !earlier.outputSha256().isEmpty());
        if (!overwrites && Files.exists(output)) {
            throw new FileAlreadyExistsException(output.toString());
        }
        try (InputStep.Result made = open(Source.of(input))) {
            ConversionReport report;
            if (journal == null) {
                report = Converter.dryRun(made.snapshot(), options.withThreads(threads));
                Conversion.refuseLosses(report);
            } else {
                OutputCheck record = (written, result) -> {
                    if (options.check().isPresent()) {
                        options.check().get().check(written, result);
                    }
                    stamp.checkUnchanged();
                    ManifestEntry entry = new ManifestEntry(
                            FileNames.inManifest(inputName),
                            FileNames.inManifest(outputName),
                            "",
                            inputSha256,
                            Checksums.ofFiles(List.of(written)),
                            optionsSha256,
                            result.target().name(),
                            result.keysWritten(),
                            result.losses(),
                            warningsOf(made, result));
                    journal.append(entry);
                    manifest.put(entry);
                };
                Folders.create(requireNonNull(output.toAbsolutePath().getParent()));
                report = Converter.convert(
                        made.snapshot(),
                        Destination.of(output).withOverwrite(overwrites),
                        options.withThreads(threads).withCheck(record));
            }
            return new Item(
                    inputName,
                    outputName,
                    Status.CONVERTED,
                    report.keysWritten(),
                    report.losses(),
                    warningsOf(made, report),
                    Optional.empty());
        }
    }

    private InputStep.Result open(Source file) throws IOException {
        return step == null ? new InputStep.Result(file, List.of(), () -> {}) : step.apply(file);
    }

    private boolean isDone(ManifestEntry earlier, String inputSha256, Path output) throws IOException {
        return !optionsSha256.isEmpty()
                && earlier.options().equals(optionsSha256)
                && earlier.inputSha256().equals(inputSha256)
                && Files.isRegularFile(output)
                && earlier.outputSha256().equals(Checksums.ofFiles(List.of(output)));
    }

    private static List<Remark> warningsOf(InputStep.Result input, ConversionReport report) {
        return Stream.concat(input.remarks().stream(), report.remarks().stream())
                .filter(Remark::isWarning)
                .toList();
    }

    /** Some failures have only a path for a message, and their class says the rest. */
    private static String describe(Throwable failure) {
        String message = failure.getMessage();
        return message == null
                        || message.isEmpty()
                        || (failure instanceof FileSystemException file && file.getReason() == null)
                ? failure.toString()
                : message;
    }
}
