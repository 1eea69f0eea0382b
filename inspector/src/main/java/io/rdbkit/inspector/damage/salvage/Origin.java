package io.rdbkit.inspector.damage.salvage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.Landmarks;
import io.rdbkit.reader.resync.Probe;
import io.rdbkit.reader.resync.Resynchroniser;
import io.rdbkit.reader.resync.Trial;
import io.rdbkit.reader.resync.Window;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;

/**
 * Where a snapshot starts in an image, and how its records are to be read.
 *
 * @param header the snapshot's own, or else an assumed one
 */
record Origin(long offset, FileHeader header, boolean hasHeader) {
    /** How far before a magic to look for the record whose value it might be. */
    private static final int LOOK_BACK_BYTES = 1 << 20;

    /** A header with fewer records after it may be a scrap of some other file. */
    private static final int RECORDS_AFTER_HEADER = 12;

    /** After this many scraps, the image is searched for records instead. */
    private static final int MAX_TRIED_HEADERS = 256;

    static Origin find(Image image, SalvageOptions options) throws IOException {
        long start = options.offset().orElse(0);
        if (start > 0 && start >= image.size()) {
            throw new UsageException(
                    "offset " + start + " is beyond " + image.name() + ", which has " + image.size() + " bytes.");
        }
        Optional<FileHeader> header = Landmarks.headerAt(image, start);
        if (header.isPresent()) {
            return new Origin(start, header.get(), true);
        }
        Origin headless = new Origin(start, assumedHeader(options), false);
        return options.offset().isPresent() ? headless : search(image, headless);
    }

    /** How records are read whose header is lost. */
    static FileHeader assumedHeader(SalvageOptions options) {
        return options.writer()
                .map(writer -> new FileHeader(writer.rdbVersion(), writer.dialect(), Map.of()))
                .orElse(Landmarks.ASSUMED_HEADER);
    }

    /** Takes the first header that is neither a scrap nor inside a value. */
    private static Origin search(Image image, Origin headless) throws IOException {
        Window window = new Window(image);
        Origin firstScrap = null;
        long from = 0;
        try (Resynchroniser records = new Resynchroniser(image, headless.header)) {
            for (int tries = 0; tries < MAX_TRIED_HEADERS; tries++) {
                long offset = nextMagic(image, window, from);
                if (offset == image.size()) {
                    break;
                }
                if (records.isNestedHeader(offset, Math.max(from, offset - LOOK_BACK_BYTES))) {
                    return headless;
                }
                Origin found = Landmarks.headerAt(image, offset)
                        .map(header -> new Origin(offset, header, true))
                        .orElse(null);
                if (found != null && found.hasRecords(image)) {
                    return found;
                }
                firstScrap = firstScrap == null ? found : firstScrap;
                from = offset + 1;
            }
            boolean isOnlyCandidate = firstScrap != null
                    && records.next(Math.max(0, firstScrap.offset - LOOK_BACK_BYTES), firstScrap.offset)
                            == Resynchroniser.NONE;
            return isOnlyCandidate ? requireNonNull(firstScrap) : headless;
        }
    }

    private boolean hasRecords(Image image) throws IOException {
        try (Probe probe = new Probe(image, header)) {
            Trial trial = new Trial();
            long at = firstRecord();
            for (int count = 0; count < RECORDS_AFTER_HEADER; count++, at = trial.end()) {
                if (!probe.read(at, trial) || trial.isBlank()) {
                    return trial.outcome() == Trial.Outcome.END;
                }
            }
            return true;
        }
    }

    long firstRecord() {
        return hasHeader ? offset + FileHeader.SIZE : offset;
    }

    /** Throws unless the bytes here are the start of a magic, which is all that a very short cut leaves. */
    void requireCutHeader(Image image) throws IOException {
        String start = new String(image.bytes(offset, FileHeader.SIZE), ISO_8859_1);
        if (start.length() == FileHeader.SIZE
                || !("REDIS00".startsWith(start) || "VALKEY08".startsWith(start) || start.startsWith("REDIS00"))) {
            throw nothingFound(image);
        }
    }

    static RdbException nothingFound(Image image) {
        return new RdbException(
                        RdbException.Kind.UNSUPPORTED,
                        -1,
                        "a snapshot's header, or several of its records in a row",
                        "neither")
                .inSource(image.name())
                .advise("Nothing can be rescued. Check that this is the file you meant, and that it is not encrypted.");
    }

    private static long nextMagic(Image image, Window window, long from) throws IOException {
        int step = Window.REACH - FileHeader.SIZE;
        for (long offset = from; offset < image.size(); offset += step) {
            int start = window.indexOf(offset, Window.REACH);
            int end = start + (int) Math.min(Window.REACH, image.size() - offset);
            byte[] bytes = window.array();
            for (int at = start; at < Math.min(end, start + step); at++) {
                if (Landmarks.isMagic(bytes, at, end)) {
                    return offset + at - start;
                }
            }
        }
        return image.size();
    }
}
