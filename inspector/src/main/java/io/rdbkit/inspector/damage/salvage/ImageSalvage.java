package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.converter.Compression;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.DestinationFolder;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.file.OutputFile;
import io.rdbkit.converter.file.OutputSet;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.inspector.FoundSnapshot;
import io.rdbkit.inspector.Listener;
import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.inspector.SalvageReport;
import io.rdbkit.inspector.SalvagedSnapshot;
import io.rdbkit.inspector.check.log.LogStart;
import io.rdbkit.inspector.damage.image.GzipMember;
import io.rdbkit.inspector.damage.image.ImagePiece;
import io.rdbkit.inspector.damage.image.ImageScan;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.resync.Image;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** What can be done with an input that may hold any number of snapshots: salvage one, list them, or salvage all. */
public final class ImageSalvage {
    private record Salvaged(
            @Override FoundSnapshot found,
            @Override String fileName,
            @Override SalvageReport report) implements SalvagedSnapshot {}

    private final Image image;
    private final SalvageOptions options;

    private ImageSalvage(Image image, SalvageOptions options) {
        this.image = image;
        this.options = options;
    }

    /** Salvages the chosen snapshot or else the first, and names the others in the report. */
    public static SalvageReport salvage(Source input, Destination output, SalvageOptions options) throws IOException {
        SalvageFindings findings = new SalvageFindings();
        try (OutputFile out = OutputFile.create(output, List.of(input));
                Image image = options.offset().isPresent() ? ImageScan.open(input) : Image.open(input)) {
            SalvageReport report = new ImageSalvage(image, options).salvageOne(findings, out.stream());
            Conversion.refuseLosses(report.conversion());
            out.commit();
            return report;
        } catch (IOException | RuntimeException e) {
            findings.close();
            throw e;
        }
    }

    private SalvageReport salvageOne(SalvageFindings findings, OutputStream out) throws IOException {
        OptionalLong firstCommand = options.offset().isPresent() ? OptionalLong.empty() : LogStart.find(image);
        if (firstCommand.isPresent()) {
            return new LogSalvage(image, firstCommand.getAsLong(), options, findings, out).run();
        }
        Origin origin = Origin.find(image, options);
        if (GzipMember.startsSnapshot(image, origin.offset())) {
            long end = GzipMember.end(image, origin.offset());
            try (Image expanded = GzipMember.expand(image, origin.offset(), end)) {
                SalvageReport report = rescue(expanded, options.withOffset(0), findings, out);
                noteOthers(origin.offset(), end, findings);
                return report;
            }
        }
        Rescue rescue = new Rescue(image, origin, options, findings, out);
        SalvageResult report = rescue.run();
        noteOthers(rescue.start(), report.endOffset().orElse(rescue.limit()), findings);
        return report;
    }

    private void noteOthers(long before, long after, SalvageFindings findings) throws IOException {
        scan(0, before, other -> findings.addSnapshot(other, false));
        scan(after, image.size(), other -> findings.addSnapshot(other, true));
    }

    public static void list(Source input, SalvageOptions options, Listener<FoundSnapshot> listener) throws IOException {
        try (Image image = ImageScan.open(input)) {
            new ImageSalvage(image, options).scan(0, image.size(), listener::accept);
        }
    }

    public static void salvageAll(
            Source input, DestinationFolder folder, SalvageOptions options, Listener<List<SalvagedSnapshot>> listener)
            throws IOException {
        List<SalvageFindings> allFindings = new ArrayList<>();
        List<SalvagedSnapshot> results = new ArrayList<>();
        try (OutputSet files = new OutputSet(folder.path(), folder.overwrites(), List.of(input));
                Image image = ImageScan.open(input)) {
            ImageSalvage salvage = new ImageSalvage(image, options);
            salvage.scan(0, image.size(), piece -> {
                SalvageFindings findings = new SalvageFindings();
                allFindings.add(findings);
                String name = piece.offset() + ".rdb"
                        + folder.compression().orElse(Compression.NONE).extension();
                OutputFile file = files.create(name);
                SalvageReport report = salvage.rescue(piece, options, findings, file.stream());
                Conversion.refuseLosses(report.conversion());
                file.finish();
                results.add(new Salvaged(piece, name, report));
            });
            if (results.isEmpty()) {
                throw Origin.nothingFound(image);
            }
            files.commit();
            listener.accept(List.copyOf(results));
        } finally {
            for (SalvageFindings findings : allFindings) {
                findings.close();
            }
        }
    }

    /** Only a salvage can tell the keys of a damaged snapshot from false ones, so each such piece gets a dry run. */
    private void scan(long start, long end, Listener<ImagePiece> listener) throws IOException {
        SalvageOptions dryRun = options.withConversion(ConvertOptions.defaults()
                .withAllowedLosses(List.of(LossKind.values()))
                .withThreads(options.conversion().threads()));
        ImageScan.scan(image.upTo(end), Origin.assumedHeader(options), start, piece -> {
            if (piece.isWhole()) {
                listener.accept(piece);
                return;
            }
            long keyCount;
            try (SalvageFindings findings = new SalvageFindings()) {
                keyCount = rescue(piece, dryRun, findings, OutputStream.nullOutputStream())
                        .conversion()
                        .keysRead();
            } catch (RdbException noRecords) {
                keyCount = 0;
            }
            if (keyCount > 0 || piece.state() != FoundSnapshot.State.HEADLESS) {
                listener.accept(piece.withKeyCount(keyCount));
            }
        });
    }

    private SalvageReport rescue(ImagePiece piece, SalvageOptions how, SalvageFindings findings, OutputStream out)
            throws IOException {
        if (!piece.isGzipped()) {
            return rescue(image.upTo(piece.limit()), how.withOffset(piece.offset()), findings, out);
        }
        try (Image expanded = GzipMember.expand(image, piece.offset(), piece.endOffset())) {
            return rescue(expanded, how.withOffset(0), findings, out);
        }
    }

    private static SalvageReport rescue(Image bytes, SalvageOptions how, SalvageFindings findings, OutputStream out)
            throws IOException {
        return new Rescue(bytes, Origin.find(bytes, how), how, findings, out).run();
    }
}
