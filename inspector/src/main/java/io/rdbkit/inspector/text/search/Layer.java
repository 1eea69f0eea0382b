package io.rdbkit.inspector.text.search;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Searches bytes as they are, and then whatever they wrap, each of which is a layer one deeper. */
final class Layer {
    static final int MAX_DEPTH = 3;

    final StringSearch search;
    final Piece piece = new Piece();
    private final int depth;
    private final boolean mayBeBinary;
    private @Nullable Base64Runs base64;
    private @Nullable Utf16Runs utf16;
    private @Nullable DeflatedRuns deflated;

    // Bytes that come by write() are gathered here, a piece at a time.
    private byte[] gathered = {};
    private int gatheredLength;
    private long pieceStart;

    /** Text that was UTF-16 holds neither compressed data nor more UTF-16, so it need not be taken for binary. */
    Layer(StringSearch search, int depth, boolean mayBeBinary) {
        this.search = search;
        this.depth = depth;
        this.mayBeBinary = mayBeBinary;
    }

    Layer newInner(boolean mayBeBinary) {
        return new Layer(search, depth + 1, mayBeBinary);
    }

    /** Where an index of the current piece lies in this layer's bytes. */
    long position(int index) {
        return pieceStart + index - piece.from;
    }

    /** Searches bytes that nothing will continue. Unless they start and end what they are part of, say so. */
    void search(byte[] bytes, int from, int to, boolean isFirst, boolean isLast) {
        if (to - from >= search.minLength) {
            pieceStart = 0;
            piece.set(bytes, from, to, isFirst, isLast);
            searchPiece(from, false);
        }
    }

    void begin() {
        gatheredLength = 0;
        pieceStart = 0;
    }

    void write(byte[] bytes, int length) {
        for (int at = 0; at < length && !search.isDone(); ) {
            if (gatheredLength == Piece.MAX_LENGTH) {
                search.hadPieces = true;
                searchGathered(false, true);
                System.arraycopy(gathered, gatheredLength - Piece.OVERLAP, gathered, 0, Piece.OVERLAP);
                pieceStart += gatheredLength - Piece.OVERLAP;
                gatheredLength = Piece.OVERLAP;
            }
            int count = Math.min(length - at, Piece.MAX_LENGTH - gatheredLength);
            if (gathered.length < gatheredLength + count) {
                gathered = Arrays.copyOf(gathered, Math.min(Piece.MAX_LENGTH, 2 * (gatheredLength + count)));
            }
            System.arraycopy(bytes, at, gathered, gatheredLength, count);
            gatheredLength += count;
            at += count;
        }
    }

    void end(boolean isWhole) {
        if (!search.isDone()) {
            searchGathered(isWhole, false);
        }
    }

    private void searchGathered(boolean isLast, boolean continues) {
        piece.set(gathered, 0, gatheredLength, pieceStart == 0, isLast);
        searchPiece(pieceStart == 0 ? 0 : Piece.OVERLAP, continues);
    }

    /** The bytes before {@code freshFrom} were also in the piece before. */
    private void searchPiece(int freshFrom, boolean continues) {
        Span span = search.patterns.find(piece);
        if (span != null) {
            search.found(piece, span, position(span.start()));
            return;
        }
        if (depth == MAX_DEPTH) {
            return;
        }
        boolean hasBinary = mayBeBinary && hasBinary();
        if (hasBinary || continues || pieceStart > 0) {
            deflated = deflated == null ? new DeflatedRuns(this) : deflated;
            deflated.search(freshFrom, pieceStart > 0, continues);
        }
        if (mayBeBinary && !search.isDone()) {
            utf16 = utf16 == null ? new Utf16Runs(this) : utf16;
            utf16.search(hasBinary);
        }
        if (!search.isDone()) {
            base64 = base64 == null ? new Base64Runs(this) : base64;
            base64.search();
        }
    }

    /** Whether any byte is below a tab or outside ASCII. */
    private boolean hasBinary() {
        byte[] bytes = piece.bytes;
        int signs = 0;
        for (int at = piece.from, to = piece.to; at < to; at++) {
            signs |= bytes[at] - '\t';
        }
        return signs < 0;
    }

    void close() {
        if (deflated != null) {
            deflated.close();
        }
        if (base64 != null) {
            base64.inner.close();
        }
    }
}
