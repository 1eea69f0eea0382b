package io.rdbkit.inspector.damage.image;

import io.rdbkit.converter.report.Labels;
import io.rdbkit.inspector.FoundSnapshot;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.decode.FileHeader;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A snapshot or a fragment in an image.
 *
 * @param limit how far a salvage of it may read. The last record of a cut one goes on after {@code endOffset}
 * @param header its own, or for a fragment an assumed one
 */
public record ImagePiece(
        @Override long offset,
        @Override long endOffset,
        long limit,
        @Override State state,
        @Override boolean isGzipped,
        FileHeader header,
        @Override long keyCount)
        implements FoundSnapshot {
    private static final int LONGEST_VERSION = 32;

    public boolean isWhole() {
        return state == State.WHOLE || state == State.GZIPPED;
    }

    public ImagePiece withKeyCount(long count) {
        return new ImagePiece(offset, endOffset, limit, state, isGzipped, header, count);
    }

    /** The same snapshot, as the content of a gzip member. */
    ImagePiece gzippedAt(long start, long end) {
        return new ImagePiece(start, end, end, isWhole() ? State.GZIPPED : state, true, header, keyCount);
    }

    @Override
    public OptionalInt rdbVersion() {
        return state == State.HEADLESS ? OptionalInt.empty() : OptionalInt.of(header.version());
    }

    @Override
    public Optional<String> writer() {
        return Optional.ofNullable(header.aux().get(header.versionField()))
                .map(version ->
                        Labels.of(header.dialect()) + " " + Bytes.of(version).abbreviate(LONGEST_VERSION));
    }

    @Override
    public Optional<Instant> createdAt() {
        return header.createdAtSeconds().stream()
                .mapToObj(Instant::ofEpochSecond)
                .findAny();
    }
}
