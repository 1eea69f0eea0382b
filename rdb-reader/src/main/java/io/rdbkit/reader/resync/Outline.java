package io.rdbkit.reader.resync;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;

/**
 * How far records follow each other from some offset, taken at their word: no value is decoded, and no name doubted.
 *
 * @param stop where the end opcode is, or else where the record starts that could not be read
 * @param hasEnd whether the records stop at an end opcode
 * @param trustedUntil where the last few records start, in which damage may have begun
 * @param reach how far the reading went, in the last record too
 * @param hintedKeyCount the sum of the size hints, or -1 if there is none
 * @param hintsAgree whether each database has as many keys as its hint says. It is false if there is no hint
 */
public record Outline(
        long stop,
        boolean hasEnd,
        long trustedUntil,
        long reach,
        long recordCount,
        long keyCount,
        long hintedKeyCount,
        boolean hintsAgree) {
    private static final int DOUBTED_RECORDS = 4;

    /** A type, an empty name and an empty value, which is how zeros read. */
    private static final int BLANK_BYTES = 3;

    public static Outline follow(Image image, FileHeader header, long start) throws IOException {
        long[] recentStarts = {start, start, start, start};
        long offset = start;
        long recordCount = 0;
        long keyCount = 0;
        long hinted = -1;
        boolean hintsAgree = true;
        boolean hasEnd = false;
        try (RecordDecoder decoder = RecordDecoder.detached(image.name(), header)) {
            decoder.input().useForTrials();
            decoder.input().pointAt(image.open(start, image.size()), start);
            decoder.resume(0, RecordDecoder.FRAMING);
            try {
                for (int blankCount = 0; blankCount < 2; recordCount++) {
                    if (!decoder.frameNext()) {
                        hasEnd = true;
                        offset = decoder.input().offset() - 1;
                        break;
                    }
                    decoder.value().skip();
                    boolean isKey = decoder.kind() == RecordKind.KEY;
                    keyCount += isKey ? 1 : 0;
                    if (decoder.kind() == RecordKind.RESIZE_HINT) {
                        hintsAgree &= Math.max(hinted, 0) == keyCount;
                        hinted = Math.max(hinted, 0) + decoder.record().number(0);
                    }
                    recentStarts[(int) (recordCount % DOUBTED_RECORDS)] = offset;
                    blankCount = isKey && decoder.input().offset() - offset == BLANK_BYTES ? blankCount + 1 : 0;
                    offset = decoder.input().offset();
                }
            } catch (RdbException expected) {
                // The records stop here.
            }
            return new Outline(
                    offset,
                    hasEnd,
                    recentStarts[(int) (recordCount % DOUBTED_RECORDS)],
                    decoder.input().offset(),
                    recordCount,
                    keyCount,
                    hinted,
                    hintsAgree && hinted == keyCount);
        }
    }
}
