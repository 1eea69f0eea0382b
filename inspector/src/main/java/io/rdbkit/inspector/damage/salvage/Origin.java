package io.rdbkit.inspector.damage.salvage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.inspector.damage.image.ImageScan;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.Landmarks;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;

/**
 * Where a snapshot starts in an image, and how its records are to be read.
 *
 * @param header the snapshot's own, or else an assumed one
 */
record Origin(long offset, FileHeader header, boolean hasHeader) {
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

    /** Takes the first snapshot that has a header and is no value. One that is gzipped has none until it is expanded. */
    private static Origin search(Image image, Origin headless) throws IOException {
        long offset = ImageScan.firstSnapshot(image, headless.header);
        if (offset == image.size()) {
            return headless;
        }
        Optional<FileHeader> header = Landmarks.headerAt(image, offset);
        return new Origin(offset, header.orElse(headless.header), header.isPresent());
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
}
