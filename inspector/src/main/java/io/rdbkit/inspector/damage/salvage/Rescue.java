package io.rdbkit.inspector.damage.salvage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.file.OutputFile;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.inspector.SalvageReport;
import io.rdbkit.inspector.SalvageReport.Checksum;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.Resynchroniser;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/** One salvage: finds the snapshot, finds its runs of real records, sifts those, and writes what is left. */
public final class Rescue {
    private static final Pattern COMMANDS = Pattern.compile("\\*\\d+\r\n\\$|#TS:");
    private static final int COMMAND_LOOKAHEAD = 16;

    /** The last format with no checksum. */
    private static final FileHeader UNSUMMED = new FileHeader(4, Dialect.REDIS, Map.of());

    private final Workspace work;
    private final Image image;
    private final Origin origin;
    private final Resynchroniser search;
    private final Survey survey;

    private Rescue(Workspace work, Resynchroniser search) {
        this.work = work;
        this.search = search;
        image = work.image;
        origin = work.origin;
        survey = new Survey(image, origin, search.landmarks());
    }

    public static SalvageReport run(Source input, Destination output, SalvageOptions options) throws IOException {
        Ledger ledger = new Ledger();
        try (OutputFile out = OutputFile.create(output, List.of(input));
                Image image = Image.open(input);
                Workspace work = new Workspace(image, Origin.find(image, options), options, ledger);
                Resynchroniser search = new Resynchroniser(image, work.origin.header())) {
            SalvageReport report = new Rescue(work, search).writeTo(out.stream());
            Conversion.refuseLosses(report.conversion());
            out.commit();
            return report;
        } catch (IOException | RuntimeException e) {
            ledger.close();
            throw e;
        }
    }

    private SalvageReport writeTo(OutputStream out) throws IOException {
        Run whole = origin.hasHeader() ? survey.wholeRun() : null;
        boolean isVouchedFor = whole != null && survey.checksumAt(whole.end) == Checksum.VALID;
        try (Sifter sifter = new Sifter(work, search, isVouchedFor)) {
            Run last = whole == null ? siftDamaged(sifter) : whole;
            if (whole != null) {
                sifter.sift(whole, false);
            }
            work.ledger.endRanges();
            boolean hasEnd = last.sequel == Run.Sequel.END;
            long end = hasEnd ? search.landmarks().afterEnd(last.end) : last.end;
            return new Outcome(
                    convert(sifter, isVouchedFor, hasEnd ? end : image.size(), out),
                    origin.hasHeader() ? OptionalLong.of(origin.offset()) : OptionalLong.empty(),
                    // With no header to say so, the snapshot may be of a format that ends without a checksum.
                    hasEnd && (end <= image.size() || (!origin.hasHeader() && last.end + 1 == image.size()))
                            ? OptionalLong.of(Math.min(end, image.size()))
                            : OptionalLong.empty(),
                    hasEnd ? survey.checksumAt(last.end) : Checksum.UNKNOWN,
                    sifter.databases.hintedKeyCount(),
                    image.expansionFailure(),
                    hasEnd ? Origin.magicsFrom(image, end) : List.of(),
                    work.ledger);
        }
    }

    /** Returns the last run. */
    private Run siftDamaged(Sifter sifter) throws IOException {
        RunFinder finder = new RunFinder(image, search);
        Run run;
        if (origin.hasHeader()) {
            search.learn(origin.firstRecord(), image.size());
            run = finder.runFrom(origin.firstRecord());
            sifter.sift(run, false);
        } else {
            run = lostStart();
        }
        while (run.sequel == Run.Sequel.GAP && run.gapEnd < image.size()) {
            sifter.loseGap(run);
            Run next = finder.runFrom(run.gapEnd);
            sifter.databases.crossGap(run.gapEnd - run.end, next);
            sifter.sift(next, true);
            run = next;
        }
        if (run.sequel == Run.Sequel.POSSIBLE_END) {
            boolean comesTooSoon = sifter.databases.isShort() && work.ledger.lostByteCount() == 0;
            run.sequel = comesTooSoon ? Run.Sequel.GAP : Run.Sequel.END;
        }
        if (run.sequel != Run.Sequel.END) {
            sifter.loseGap(run);
        }
        return run;
    }

    /** An empty run, whose gap reaches to the first real record. */
    private Run lostStart() throws IOException {
        Run run = new Run(origin.offset());
        run.end = run.start;
        run.gapEnd = search.next(run.start);
        if (run.gapEnd != Resynchroniser.NONE) {
            return run;
        }
        String start = new String(image.bytes(run.start, FileHeader.SIZE), ISO_8859_1);
        if (start.length() == FileHeader.SIZE
                || !("REDIS00".startsWith(start) || "VALKEY08".startsWith(start) || start.startsWith("REDIS00"))) {
            throw new RdbException(
                            RdbException.Kind.UNSUPPORTED,
                            -1,
                            "a snapshot's header, or several of its records in a row",
                            "neither")
                    .inSource(image.name())
                    .advise(
                            "Nothing can be rescued. Check that this is the file you meant, and that it is not encrypted.");
        }
        run.sequel = Run.Sequel.CUT;
        run.gapEnd = image.size();
        return run;
    }

    private ConversionReport convert(Sifter sifter, boolean isVouchedFor, long end, OutputStream out)
            throws IOException {
        ConvertOptions options = work.options.conversion();
        FileHeader header = origin.header();
        if (!origin.hasHeader() && work.options.writer().isEmpty()) {
            header = new FileHeader(sifter.newestVersion(), Dialect.REDIS, Map.of());
        }
        try (Conversion conversion = new Conversion(Conversion.targetFor(options, header), options, out)) {
            conversion.countBytesRead(image.size());
            countLaterCommands(end, conversion.losses());
            new SpanWriter(work, conversion, isVouchedFor).writeAll();
            return conversion.finish();
        }
    }

    /** The writes after an append-only file's snapshot are sound data, so leaving them out has to be allowed. */
    private void countLaterCommands(long end, Losses losses) throws IOException {
        if (!COMMANDS.matcher(new String(image.bytes(end, COMMAND_LOOKAHEAD), ISO_8859_1))
                .lookingAt()) {
            return;
        }
        try (RecordDecoder decoder = RecordDecoder.detached(image.name(), UNSUMMED)) {
            InputStream endOpcode = new ByteArrayInputStream(new byte[] {(byte) Opcode.END});
            decoder.input().pointAt(new SequenceInputStream(endOpcode, image.open(end, image.size())), end - 1);
            decoder.next();
            losses.addTrailer(decoder.ending());
        }
    }
}
