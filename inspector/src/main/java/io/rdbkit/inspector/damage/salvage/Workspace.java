package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.buffer.SpillFile;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.resync.Image;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;

/** What the pass that sifts the records hands to the pass that writes them. */
final class Workspace implements Closeable {
    private static final FileHeader PATCH_FORMAT =
            new FileHeader(FileHeader.NEWEST_REDIS_VERSION, Dialect.REDIS, Map.of());

    final Image image;
    final Origin origin;
    final SalvageOptions options;
    final Ledger ledger;
    final Spans spans = new Spans();
    final RepeatedKeys repeats = new RepeatedKeys();

    /** Records that stand in for damaged collections. */
    final SpillFile patches = new SpillFile();

    private final RecordDecoder patchDecoder;

    Workspace(Image image, Origin origin, SalvageOptions options, Ledger ledger) {
        this.image = image;
        this.origin = origin;
        this.options = options;
        this.ledger = ledger;
        patchDecoder = RecordDecoder.detached(image.name(), PATCH_FORMAT);
    }

    RecordDecoder newDecoder() {
        return RecordDecoder.detached(image.name(), origin.header());
    }

    void point(RecordDecoder decoder, long start, long end, int database) {
        decoder.input().pointAt(image.open(start, end), start);
        decoder.resume(database, end);
    }

    /** A decoder that is before a partial key's record. It is borrowed until the next call. */
    RecordDecoder readPatch(Spans.Span span) {
        patchDecoder.input().pointAt(patches.open(span.patchStart(), span.patchEnd()), span.start());
        patchDecoder.resume(span.database(), span.start() + 1);
        return patchDecoder;
    }

    @Override
    public void close() throws IOException {
        try (spans;
                repeats;
                patches) {
            patchDecoder.close();
        }
    }
}
