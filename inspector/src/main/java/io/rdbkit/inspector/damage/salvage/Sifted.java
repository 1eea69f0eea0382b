package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.converter.spill.RepeatFinder;
import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.resync.Image;
import java.io.Closeable;
import java.io.IOException;

/** What the pass that sifts the records hands to the pass that writes them. */
final class Sifted implements Closeable {
    /** What speaks for the snapshot as a whole. */
    enum Proof {
        NONE,
        /** It passes verification, but has no checksum. */
        VERIFIED,
        CHECKSUM
    }

    final Image image;
    final FileHeader header;
    final SalvageOptions options;
    final SalvageFindings findings;
    final Proof proof;
    final Spans spans = new Spans();

    /** The kept names, by offset and ranked by their doubts. A server refuses a repeat. */
    final RepeatFinder names = new RepeatFinder();

    final SoundParts parts;

    /** Whether some damage is not a block of zeros, so that more noise may lie where it does not show. */
    boolean hasNoise;

    Sifted(Image image, FileHeader header, SalvageOptions options, SalvageFindings findings, Proof proof) {
        this.image = image;
        this.header = header;
        this.options = options;
        this.findings = findings;
        this.proof = proof;
        parts = new SoundParts(image, header);
    }

    RecordDecoder newDecoder() {
        return RecordDecoder.detached(image.name(), header);
    }

    void point(RecordDecoder decoder, long start, long end, int database) {
        decoder.input().pointAt(image.open(start, end), start);
        decoder.resume(database, end);
    }

    @Override
    public void close() throws IOException {
        try (spans;
                names) {
            parts.close();
        }
    }
}
