package io.rdbkit.inspector.text.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.inspector.SearchHit;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;

/**
 * Finds runs of UTF-16 anywhere in a layer, in either byte order, and searches them as UTF-8. Any bytes can be read as
 * UTF-16, so only runs of Latin-1 and of the patterns' own scripts are taken.
 */
final class Utf16Runs {
    private static final int MIN_UNITS = 2;

    private final Layer layer;
    private final Layer inner;
    private final boolean[] isHighByte;
    private final boolean mayLookLikeText;
    private final int minUnits;

    Utf16Runs(Layer layer) {
        this.layer = layer;
        inner = layer.newInner(false);
        isHighByte = layer.search.patterns.utf16HighBytes();
        boolean isLatin = IntStream.range(1, isHighByte.length).noneMatch(high -> isHighByte[high]);
        mayLookLikeText = !isLatin;
        // A code unit takes up to three bytes in UTF-8, or two if it is Latin-1.
        minUnits = Math.max(MIN_UNITS, Math.min(8, layer.search.patterns.minLength() / (isLatin ? 2 : 3)));
    }

    void search(boolean hasBinary) {
        if (hasBinary || mayLookLikeText) {
            searchHighBytesFrom(layer.piece.from);
            searchHighBytesFrom(layer.piece.from + 1);
        }
    }

    /** Takes every second byte for a code unit's high byte. A run cannot slip between two that are probed. */
    private void searchHighBytesFrom(int from) {
        Piece piece = layer.piece;
        for (int probe = from + 2 * (minUnits - 1); probe < piece.to && !layer.search.isDone(); probe += 2 * minUnits) {
            if (!isHighByte[piece.bytes[probe] & 0xFF]) {
                continue;
            }
            int first = probe;
            while (first - 2 >= piece.from && isHighByte[piece.bytes[first - 2] & 0xFF]) {
                first -= 2;
            }
            while (probe + 2 < piece.to && isHighByte[piece.bytes[probe + 2] & 0xFF]) {
                probe += 2;
            }
            if ((probe - first) / 2 + 1 >= minUnits) {
                searchRun(first == piece.from ? first + 1 : first - 1, probe + 1, StandardCharsets.UTF_16LE);
                searchRun(first, probe + 2 > piece.to ? probe : probe + 2, StandardCharsets.UTF_16BE);
            }
        }
    }

    private void searchRun(int start, int end, Charset order) {
        if (layer.search.isDone()) {
            return;
        }
        Piece piece = layer.piece;
        byte[] text = new String(piece.bytes, start, end - start, order).getBytes(UTF_8);
        layer.search.enter(SearchHit.Wrapping.UTF_16, layer.position(start));
        inner.search(text, 0, text.length, piece.isFirst || start > piece.from + 1, piece.isLast || end < piece.to - 1);
        layer.search.leave();
    }
}
