package io.rdbkit.inspector.damage.image;

import static java.util.Objects.requireNonNull;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.inspector.FoundSnapshot.State;
import io.rdbkit.inspector.Listener;
import io.rdbkit.inspector.damage.repair.Syndrome;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.Landmarks;
import io.rdbkit.reader.resync.Outline;
import io.rdbkit.reader.resync.Resynchroniser;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Goes through an image once, and measures the piece at each landmark. */
public final class ImageScan implements Closeable {
    /** Records that resume within this distance of a break count as the same snapshot's. */
    private static final int MAX_GAP_BYTES = 256 * 1024;

    /** How far before its landmark a fragment may start: with keys of other names, or with what is left of a header. */
    private static final int LOOK_BACK_BYTES = 4096;

    /** The first bytes of a compressed snapshot in a value can be read, but never this many of its records. */
    private static final int RECORDS_AFTER_A_REAL_HEADER = 12;

    private final Image image;
    private final FileHeader assumed;
    private final LandmarkScan landmarks;

    /** Every header may claim the rest of the image, so the reading that such claims cause in vain is bounded. */
    private long spareReach;

    private ImageScan(Image image, FileHeader assumed) {
        this.image = image;
        this.assumed = assumed;
        landmarks = new LandmarkScan(image, assumed);
        spareReach = 4 * image.size();
    }

    /** Takes a compression off the input, unless that fails, and the bytes as they are stored hold further snapshots. */
    public static Image open(Source input) throws IOException {
        Image expanded;
        try {
            expanded = Image.open(input);
        } catch (RdbException e) {
            Image stored = openStored(input);
            if (stored == null) {
                throw e;
            }
            return stored;
        }
        RdbException failure = expanded.expansionFailure().orElse(null);
        Image stored = failure == null ? null : openStored(input);
        // An archive with several snapshots fails at the second, and a list without that one would mislead.
        if (stored == null && (failure == null || failure.kind() != RdbException.Kind.UNSUPPORTED)) {
            return expanded;
        }
        expanded.close();
        if (stored == null) {
            throw requireNonNull(failure);
        }
        return stored;
    }

    private static @Nullable Image openStored(Source input) throws IOException {
        if (!Image.isSeekable(input) || input.member().isPresent()) {
            return null;
        }
        Image stored = Image.openInPlace(input);
        if (nextSnapshot(stored, Landmarks.ASSUMED_HEADER, 1) < stored.size()) {
            return stored;
        }
        stored.close();
        return null;
    }

    /** Visits the pieces from {@code start} on. A damaged one's key count is only a first guess. */
    public static void scan(Image image, FileHeader assumed, long start, Listener<ImagePiece> listener)
            throws IOException {
        if (start >= image.size()) {
            return;
        }
        try (ImageScan scan = new ImageScan(image, assumed)) {
            long lastEnd = start;
            for (long at = start; (at = scan.landmarks.next(at)) < image.size(); ) {
                ImagePiece piece = scan.pieceAt(at, lastEnd);
                if (piece != null) {
                    listener.accept(piece);
                    lastEnd = piece.endOffset();
                }
                at = Math.max(at + 1, lastEnd);
            }
        }
    }

    /** Where the first snapshot from {@code start} on begins that is not some key's value, or else the image's size. */
    public static long nextSnapshot(Image image, FileHeader header, long start) throws IOException {
        try (ImageScan scan = new ImageScan(image, header);
                Resynchroniser search = new Resynchroniser(image, header)) {
            return scan.nextSnapshot(start, image.size(), search);
        }
    }

    /** Like {@link #nextSnapshot}, but a snapshot that is cut within a few records will do if nothing comes before it. */
    public static long firstSnapshot(Image image, FileHeader assumed) throws IOException {
        long offset = nextSnapshot(image, assumed, 0);
        try (ImageScan scan = new ImageScan(image, assumed)) {
            for (long at = 0; offset == image.size() && (at = scan.landmarks.next(at)) < image.size(); at++) {
                ImagePiece piece = scan.pieceAt(at, 0);
                if (piece != null) {
                    return piece.state() == State.CUT && piece.keyCount() < RECORDS_AFTER_A_REAL_HEADER ? at : offset;
                }
            }
        }
        return offset;
    }

    private long nextSnapshot(long from, long until, Resynchroniser search) throws IOException {
        long at = from;
        while ((at = landmarks.nextHeader(at, until)) < until && !isOwnSnapshot(at, search)) {
            at++;
        }
        return at;
    }

    private boolean isOwnSnapshot(long offset, Resynchroniser search) throws IOException {
        FileHeader header = Landmarks.headerAt(image, offset).orElse(null);
        long end;
        if (header != null) {
            Outline outline = outline(header, offset + FileHeader.SIZE);
            spareReach -= outline.stop() - offset;
            if (!outline.hasEnd() && outline.recordCount() < RECORDS_AFTER_A_REAL_HEADER) {
                return false;
            }
            end = outline.hasEnd() ? Landmarks.afterEnd(header, outline.stop()) : offset + FileHeader.SIZE;
        } else if (GzipMember.startsSnapshot(image, offset)) {
            end = GzipMember.end(image, offset);
        } else {
            return false;
        }
        return !followsItsLength(offset, end - offset)
                && !search.nestedSnapshots().startsStringValue(offset, end - offset)
                && !(header != null && search.nestedSnapshots().isNestedHeader(offset));
    }

    /** Whether the bytes before an offset give this length in 14 or 32 bits, as they do before an element. */
    private boolean followsItsLength(long offset, long length) throws IOException {
        if (offset < Integer.BYTES) {
            return false;
        }
        int before = Endian.getIntBe(image.bytes(offset - Integer.BYTES, Integer.BYTES), 0);
        return before == length || (length < 0x4000 && (before & 0xFFFF) == (0x4000 | length));
    }

    private Outline outline(FileHeader header, long start) throws IOException {
        Outline outline = Outline.follow(spareReach > 0 ? image : image.upTo(start + MAX_GAP_BYTES), header, start);
        spareReach -= outline.reach() - outline.stop();
        return outline;
    }

    private @Nullable ImagePiece pieceAt(long offset, long lastEnd) throws IOException {
        if (GzipMember.startsSnapshot(image, offset)) {
            return gzippedPiece(offset);
        }
        FileHeader header = Landmarks.headerAt(image, offset).orElse(null);
        if (header == null) {
            return Landmarks.isMagic(image, offset) ? null : fragment(offset, lastEnd);
        }
        Outline outline = outline(header, offset + FileHeader.SIZE);
        long end = Landmarks.afterEnd(header, outline.stop());
        boolean hasEnd = outline.hasEnd() && end <= image.size();
        if (hasEnd && (end == outline.stop() + 1 ? outline.keyCount() > 0 : isChecksumRight(offset, outline))) {
            return new ImagePiece(offset, end, end, State.WHOLE, false, header, outline.keyCount());
        }
        // Programs and documents have a magic too, but no record after it.
        if (header.aux().isEmpty() && outline.keyCount() < 2) {
            return null;
        }
        try (Resynchroniser search = new Resynchroniser(image, header)) {
            search.learn(offset + FileHeader.SIZE, outline.trustedUntil());
            return damagedPiece(offset, header, true, outline, search);
        }
    }

    private boolean isChecksumRight(long offset, Outline outline) throws IOException {
        return Syndrome.of(image, offset, outline.stop() + 1).isZero();
    }

    private ImagePiece fragment(long landmark, long lastEnd) throws IOException {
        try (Resynchroniser search = new Resynchroniser(image, assumed)) {
            search.learn(landmark, landmark + MAX_GAP_BYTES);
            long start = search.next(Math.max(lastEnd, landmark - LOOK_BACK_BYTES), landmark);
            start = start == Resynchroniser.NONE ? landmark : start;
            return damagedPiece(start, assumed, false, outline(assumed, landmark), search);
        }
    }

    /** Follows the records over any gaps, up to their end, a long gap or the next snapshot. */
    private ImagePiece damagedPiece(
            long offset, FileHeader header, boolean hasHeader, Outline first, Resynchroniser search)
            throws IOException {
        long searchedUntil = offset + 1;
        long keyCount = 0;
        for (Outline outline = first; ; ) {
            keyCount += outline.keyCount();
            long end = Math.min(Landmarks.afterEnd(header, outline.stop()), image.size());
            boolean isEnd = outline.hasEnd()
                    && (outline.hintsAgree() || search.landmarks().isLastEnd(outline.stop()));
            long until = isEnd ? end : Math.min(outline.stop() + MAX_GAP_BYTES, image.size());
            long limit = nextSnapshot(Math.min(searchedUntil, until), until, search);
            searchedUntil = limit;
            long next = isEnd ? Resynchroniser.NONE : search.next(outline.stop() + 1, limit);
            if (next == Resynchroniser.NONE) {
                boolean hasEnd = outline.hasEnd() && end <= limit && end == Landmarks.afterEnd(header, outline.stop());
                State state = !hasHeader ? State.HEADLESS : hasEnd ? State.DAMAGED : State.CUT;
                long last = Math.min(limit, hasEnd ? end : outline.stop());
                return new ImagePiece(offset, last, hasEnd ? end : limit, state, false, header, keyCount);
            }
            outline = outline(header, next);
        }
    }

    private @Nullable ImagePiece gzippedPiece(long offset) throws IOException {
        long end = GzipMember.end(image, offset);
        ImagePiece content = content(offset, end);
        if (content != null && !content.isWhole()) {
            // A member that is cut short goes on inflating whatever follows it.
            try (Resynchroniser search = new Resynchroniser(image, assumed)) {
                end = nextSnapshot(offset + 1, end, search);
            }
        }
        return content == null ? null : content.gzippedAt(offset, end);
    }

    private @Nullable ImagePiece content(long start, long end) throws IOException {
        try (Image expanded = GzipMember.expand(image, start, end);
                ImageScan scan = new ImageScan(expanded, assumed)) {
            return scan.pieceAt(0, 0);
        } catch (RdbException e) {
            return null;
        }
    }

    @Override
    public void close() throws IOException {
        landmarks.close();
    }
}
