package io.rdbkit.inspector.text.search;

import static java.util.Objects.requireNonNull;

import io.rdbkit.inspector.SearchHit;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/**
 * Finds gzip and zlib data anywhere in a layer, and searches what it expands to. Data that is cut or damaged is searched
 * as far as it goes. It may run on from one piece of the layer into the next.
 */
final class DeflatedRuns {
    private static final int GZIP_HEADER_LENGTH = 10;
    private static final int GZIP_HEADER_CRC = 2;
    private static final int GZIP_EXTRA = 4;
    private static final int GZIP_NAME = 8;
    private static final int GZIP_COMMENT = 16;

    /** A header that starts this near to the end of a piece is left to the next, which has it whole. */
    private static final int HEADER_MARGIN = 4096;

    private final Layer layer;
    private final Layer inner;
    private final Inflater inflater = new Inflater(true);
    private final byte[] expanded = new byte[8192];

    /** How the data that is being expanded was wrapped, or null if there is none. */
    private SearchHit.@Nullable Wrapping open;

    private long openedAt;

    DeflatedRuns(Layer layer) {
        this.layer = layer;
        inner = layer.newInner(true);
    }

    /** Whether it {@code follows} the piece before, and whether another {@code continues} it. */
    void search(int freshFrom, boolean follows, boolean continues) {
        Piece piece = layer.piece;
        open = follows ? open : null;
        int at = open != null
                ? expand(freshFrom, freshFrom, continues)
                : follows ? freshFrom - HEADER_MARGIN : freshFrom;
        byte[] bytes = piece.bytes;
        int last = piece.to - (continues ? HEADER_MARGIN : 2);
        for (; at < last && !layer.search.isDone(); at++) {
            if (bytes[at] == 0x1F || bytes[at] == 0x78) {
                int data = open(at);
                at = data < 0 ? at : expand(data, at + 1, continues) - 1;
            }
        }
    }

    /** Returns where the compressed data starts, or -1 if no header starts at the index. */
    private int open(int at) {
        Piece piece = layer.piece;
        int second = piece.bytes[at + 1] & 0xFF;
        boolean isZlib = piece.bytes[at] == 0x78;
        // A zlib header is a multiple of 31, and one that names a dictionary cannot be expanded.
        int data = isZlib
                ? ((0x7800 | second) % 31 == 0 && (second & 0x20) == 0 ? at + 2 : -1)
                : (second == 0x8B && piece.bytes[at + 2] == Deflater.DEFLATED ? afterGzipHeader(at) : -1);
        if (data < 0 || data >= piece.to || !layer.search.mayExpand(data - at)) {
            return -1;
        }
        open = isZlib ? SearchHit.Wrapping.ZLIB : SearchHit.Wrapping.GZIP;
        openedAt = layer.position(at);
        inflater.reset();
        inner.begin();
        return data;
    }

    private int afterGzipHeader(int start) {
        byte[] bytes = layer.piece.bytes;
        int to = Math.min(layer.piece.to, start + HEADER_MARGIN);
        int at = start + GZIP_HEADER_LENGTH;
        if (at + 2 > to) {
            return -1;
        }
        int flags = bytes[start + 3];
        at += (flags & GZIP_EXTRA) == 0 ? 0 : 2 + (bytes[at] & 0xFF) + ((bytes[at + 1] & 0xFF) << 8);
        for (int texts = Integer.bitCount(flags & (GZIP_NAME | GZIP_COMMENT)); texts > 0 && at < to; at++) {
            texts -= bytes[at] == 0 ? 1 : 0;
        }
        return at + (flags & GZIP_HEADER_CRC);
    }

    /** Returns where to look for the next header, which is {@code retryAt} if these bytes were no compressed data. */
    private int expand(int from, int retryAt, boolean continues) {
        Piece piece = layer.piece;
        StringSearch search = layer.search;
        inflater.setInput(piece.bytes, from, piece.to - from);
        search.enter(requireNonNull(open), openedAt);
        boolean isSound = true;
        boolean mayGoOn = true;
        for (int count = -1; count != 0 && isSound && mayGoOn && !search.isDone(); ) {
            long readBefore = inflater.getBytesRead();
            long writtenBefore = inflater.getBytesWritten();
            try {
                count = inflater.inflate(expanded);
            } catch (DataFormatException e) {
                count = (int) (inflater.getBytesWritten() - writtenBefore);
                isSound = false;
            }
            inner.write(expanded, count);
            mayGoOn = search.mayExpand(count + inflater.getBytesRead() - readBefore);
        }
        boolean wantsMore = isSound && mayGoOn && !inflater.finished();
        if (!(wantsMore && continues)) {
            // Base64 that is cut by the end of a piece is decoded anew in the next, but what it compressed cannot be.
            search.isIncomplete |= wantsMore && !piece.isLast && inflater.getBytesWritten() > 0;
            inner.end(inflater.finished() || piece.isLast);
            open = null;
        }
        search.leave();
        return inflater.finished() || open != null ? Math.max(retryAt, piece.to - inflater.getRemaining()) : retryAt;
    }

    void close() {
        inflater.end();
        inner.close();
    }
}
