package io.rdbkit.inspector.damage.salvage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.inspector.SalvageReport.Checksum;
import io.rdbkit.inspector.VerifyOptions;
import io.rdbkit.inspector.VerifyReport;
import io.rdbkit.inspector.VerifyWarning;
import io.rdbkit.inspector.check.verify.Verification;
import io.rdbkit.inspector.damage.image.ImageScan;
import io.rdbkit.inspector.damage.repair.Repair;
import io.rdbkit.inspector.damage.repair.RepairFinder;
import io.rdbkit.inspector.damage.repair.Syndrome;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.Landmarks;
import io.rdbkit.reader.resync.Outline;
import io.rdbkit.reader.resync.Resynchroniser;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The salvage of one snapshot. It tries an exact repair first. A snapshot that then proves whole is converted like any
 * other. Of the rest it finds the runs of real records, sifts those, and writes what is left.
 */
final class Rescue {
    private static final Pattern COMMANDS = Pattern.compile("\\*\\d+\r\n\\$|#TS:");
    private static final int COMMAND_LOOKAHEAD = 16;

    /** The last format with no checksum. */
    private static final FileHeader UNSUMMED = new FileHeader(4, Dialect.REDIS, Map.of());

    private final SalvageOptions options;
    private final SalvageFindings findings;
    private final OutputStream out;

    /** The input, repaired if it could be, and cut off where another snapshot starts. */
    private Image image;

    private Origin origin;
    private final long inputSize;
    private @Nullable Repair repair;
    private OptionalLong end = OptionalLong.empty();
    private Checksum checksum = Checksum.UNKNOWN;
    private OptionalLong hintedKeyCount = OptionalLong.empty();

    Rescue(Image input, Origin origin, SalvageOptions options, SalvageFindings findings, OutputStream out) {
        image = input;
        inputSize = input.size();
        this.origin = origin;
        this.options = options;
        this.findings = findings;
        this.out = out;
    }

    SalvageResult run() throws IOException {
        Optional<RdbException> expansionFailure = image.expansionFailure();
        long first = options.offset().orElse(0);
        long start = RepairFinder.resemblesMagic(image, first) ? first : origin.offset();
        try (Repair found = new RepairFinder(image, start, verifyOptions()).find()) {
            repair = found;
            if (found != null && found.isRepairable()) {
                image = requireNonNull(found.image());
                origin = new Origin(start, Landmarks.headerAt(image, start).orElseThrow(), true);
            }
            long grownByteCount = inputSize - image.size();
            ConversionReport conversion = rescue();
            findings.endRanges();
            return new SalvageResult(
                    conversion,
                    origin.hasHeader() ? OptionalLong.of(origin.offset()) : OptionalLong.empty(),
                    end.isPresent() ? OptionalLong.of(end.getAsLong() + grownByteCount) : end,
                    checksum,
                    hintedKeyCount,
                    expansionFailure,
                    Optional.ofNullable(found),
                    OptionalLong.empty(),
                    findings);
        }
    }

    /** Where the part of the input starts that this salvage has read. */
    long start() {
        return origin.offset();
    }

    /** Where that part ends, if the snapshot's end is lost. */
    long limit() {
        return image.size();
    }

    private ConversionReport rescue() throws IOException {
        Outline outline = origin.hasHeader() ? Outline.follow(image, origin.header(), origin.firstRecord()) : null;
        if (outline == null || !outline.hasEnd()) {
            return rescueDamaged();
        }
        Landmarks landmarks = new Landmarks(image, origin.header());
        noteEnd(outline.stop(), landmarks);
        VerifyReport verified = checksum == Checksum.WRONG || end.isEmpty() ? null : verify();
        if (checksum == Checksum.VALID && verified != null && hasNothingToSift(verified)) {
            hintedKeyCount = outline.hintedKeyCount() < 0 ? hintedKeyCount : OptionalLong.of(outline.hintedKeyCount());
            return convertWhole();
        }
        Sifted.Proof proof = checksum == Checksum.VALID
                ? Sifted.Proof.CHECKSUM
                : verified != null ? Sifted.Proof.VERIFIED : Sifted.Proof.NONE;
        if (proof == Sifted.Proof.NONE && !(outline.hintsAgree() && landmarks.isLastEnd(outline.stop()))) {
            return rescueDamaged();
        }
        try (Resynchroniser search = new Resynchroniser(image, origin.header());
                Sifted sifted = new Sifted(image, origin.header(), options, findings, proof);
                Sifter sifter = new Sifter(sifted, search)) {
            Run whole = new Run(origin.firstRecord());
            whole.end = outline.stop();
            sifter.sift(whole, false);
            return write(sifted, sifter);
        }
    }

    private VerifyOptions verifyOptions() {
        return VerifyOptions.defaults().withThreads(options.conversion().threads());
    }

    private @Nullable VerifyReport verify() throws IOException {
        if (repair != null && repair.isRepairable()) {
            return repair.verified();
        }
        try {
            return Verification.run(image.source(origin.offset(), end.getAsLong()), verifyOptions());
        } catch (RdbException e) {
            return null;
        }
    }

    private boolean hasNothingToSift(VerifyReport verified) {
        return options.keepsFunctions()
                && verified.warnings().stream()
                        .allMatch(
                                warning -> warning.key().isEmpty() || warning.kind() == VerifyWarning.Kind.MODULE_DATA);
    }

    private void noteEnd(long endOpcode, Landmarks landmarks) throws IOException {
        long after = landmarks.afterEnd(endOpcode);
        // With no header to say so, the snapshot may be of a format that ends without a checksum.
        boolean isThere = after <= image.size() || (!origin.hasHeader() && endOpcode + 1 == image.size());
        end = isThere ? OptionalLong.of(Math.min(after, image.size())) : OptionalLong.empty();
        if (!isThere || !origin.hasHeader()) {
            checksum = Checksum.UNKNOWN;
        } else if (after == endOpcode + 1) {
            checksum = Checksum.ABSENT;
        } else {
            Syndrome syndrome = Syndrome.of(image, origin.offset(), endOpcode + 1);
            checksum = syndrome.stored() == 0 ? Checksum.DISABLED : syndrome.isZero() ? Checksum.VALID : Checksum.WRONG;
        }
    }

    private ConversionReport rescueDamaged() throws IOException {
        end = OptionalLong.empty();
        checksum = Checksum.UNKNOWN;
        image = image.upTo(ImageScan.nextSnapshot(image, origin.header(), origin.firstRecord()));
        try (Resynchroniser search = new Resynchroniser(image, origin.header());
                Sifted sifted = new Sifted(image, origin.header(), options, findings, Sifted.Proof.NONE);
                Sifter sifter = new Sifter(sifted, search)) {
            Run last = siftRuns(search, sifter);
            if (last.stop == Run.Stop.END) {
                noteEnd(last.end, search.landmarks());
            }
            return write(sifted, sifter);
        }
    }

    /** Returns the last run. */
    private Run siftRuns(Resynchroniser search, Sifter sifter) throws IOException {
        RunFinder finder = new RunFinder(image, search);
        Databases databases = sifter.databases;
        Run run;
        if (origin.hasHeader()) {
            search.learn(origin.firstRecord(), image.size());
            run = finder.runFrom(origin.firstRecord(), KeysLeft.UNKNOWN);
            sifter.sift(run, false);
        } else {
            run = finder.lostStart(origin.offset());
            if (run.gapEnd == image.size() && search.next(run.start) == Resynchroniser.NONE) {
                origin.requireCutHeader(image);
                run.stop = Run.Stop.CUT;
            }
        }
        while (run.stop == Run.Stop.GAP && run.gapEnd < image.size()) {
            sifter.loseGap(run);
            databases.addGap(run.keyGapByteCount);
            boolean mayHaveLostExpiry = run.keyGapByteCount > 0 || !origin.hasHeader();
            run = finder.runFrom(run.gapEnd, databases.keysLeft());
            databases.resumeWith(run);
            sifter.sift(run, mayHaveLostExpiry);
        }
        if (run.stop == Run.Stop.POSSIBLE_END) {
            boolean comesTooSoon = databases.isShort() && findings.lostByteCount() == 0;
            run.stop = comesTooSoon ? Run.Stop.GAP : Run.Stop.END;
        }
        if (run.stop != Run.Stop.END) {
            sifter.loseGap(run);
        }
        return run;
    }

    private ConversionReport convertWhole() throws IOException {
        try (Conversion conversion = newConversion(origin.header());
                RecordDecoder file = RecordDecoder.open(image.source(origin.offset(), end.getAsLong()))) {
            conversion.countBytesRead(inputSize - (end.getAsLong() - origin.offset()));
            return conversion.convertFile(file);
        }
    }

    private ConversionReport write(Sifted sifted, Sifter sifter) throws IOException {
        hintedKeyCount = sifter.databases.hintedKeyCount();
        sifted.hasNoise |= checksum == Checksum.WRONG && findings.lostByteCount() == 0;
        boolean knowsFormat = origin.hasHeader() || options.writer().isPresent();
        FileHeader header =
                knowsFormat ? origin.header() : new FileHeader(sifter.newestVersion(), Dialect.REDIS, Map.of());
        try (Conversion conversion = newConversion(header)) {
            conversion.countBytesRead(inputSize);
            new SpanWriter(sifted, conversion).writeAll();
            return conversion.finish();
        }
    }

    private Conversion newConversion(FileHeader header) throws IOException {
        ConvertOptions convert = options.conversion();
        Conversion conversion = new Conversion(Conversion.targetFor(convert, header), convert, out);
        countLaterCommands(end.orElse(image.size()), conversion.losses());
        return conversion;
    }

    /** The writes after an append-only file's snapshot are sound data, so leaving them out has to be allowed. */
    private void countLaterCommands(long start, Losses losses) throws IOException {
        if (!COMMANDS.matcher(new String(image.bytes(start, COMMAND_LOOKAHEAD), ISO_8859_1))
                .lookingAt()) {
            return;
        }
        try (RecordDecoder decoder = RecordDecoder.detached(image.name(), UNSUMMED)) {
            InputStream endOpcode = new ByteArrayInputStream(new byte[] {(byte) Opcode.END});
            decoder.input().pointAt(new SequenceInputStream(endOpcode, image.open(start, image.size())), start - 1);
            decoder.next();
            losses.addTrailer(decoder.ending());
        }
    }
}
