package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.encodings.Crc64;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.inspector.SalvageReport.Checksum;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.Landmarks;
import io.rdbkit.reader.resync.Probe;
import io.rdbkit.reader.resync.Trial;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** A first look at a snapshot with a header. If its outline is provably whole, no record needs to be doubted. */
final class Survey {
    private static final int CHUNK_SIZE = 256 * 1024;

    private final Image image;
    private final Origin origin;
    private final Landmarks landmarks;
    private long summedEnd = Run.NONE;
    private Checksum checksum = Checksum.UNKNOWN;

    Survey(Image image, Origin origin, Landmarks landmarks) {
        this.image = image;
        this.origin = origin;
        this.landmarks = landmarks;
    }

    /** All records as one run, if they lead to an end that the checksum or the size hints agree with. */
    @Nullable
    Run wholeRun() throws IOException {
        Trial trial = new Trial();
        long offset = origin.firstRecord();
        long keysToCome = 0;
        boolean hintsAgree = true;
        try (Probe probe = new Probe(image, origin.header())) {
            for (int blankCount = 0; blankCount < 2 && probe.read(offset, trial); offset = trial.end()) {
                blankCount = trial.isBlank() ? blankCount + 1 : 0;
                if (trial.isKey()) {
                    keysToCome--;
                } else if (trial.kind() == RecordKind.RESIZE_HINT) {
                    hintsAgree &= keysToCome == 0;
                    keysToCome = trial.number();
                }
            }
        }
        if (trial.outcome() != Trial.Outcome.END
                || !(checksumAt(offset) == Checksum.VALID
                        || (hintsAgree && keysToCome == 0 && landmarks.isLastEnd(offset)))) {
            return null;
        }
        Run run = new Run(origin.firstRecord());
        run.end = offset;
        run.sequel = Run.Sequel.END;
        return run;
    }

    /** What the checksum after the end opcode at {@code end} says. */
    Checksum checksumAt(long end) throws IOException {
        if (end != summedEnd) {
            checksum = compare(end + 1, landmarks.afterEnd(end));
            summedEnd = end;
        }
        return checksum;
    }

    private Checksum compare(long start, long end) throws IOException {
        if (end > image.size() || !origin.hasHeader()) {
            return Checksum.UNKNOWN;
        }
        long stored = start == end ? 0 : Endian.getLongLe(image.bytes(start, Long.BYTES), 0);
        if (stored == 0) {
            return start == end ? Checksum.ABSENT : Checksum.DISABLED;
        }
        InputStream in = image.open(origin.offset(), start);
        byte[] chunk = new byte[(int) Math.min(CHUNK_SIZE, start)];
        long computed = 0;
        for (int count; (count = in.read(chunk)) > 0; ) {
            computed = Crc64.update(computed, chunk, 0, count);
        }
        return computed == stored ? Checksum.VALID : Checksum.WRONG;
    }
}
