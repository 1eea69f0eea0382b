package io.rdbkit.inspector.survey.model;

import static io.rdbkit.inspector.survey.model.ServerModel.POINTER;

import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.Scores;
import java.io.IOException;

/**
 * Measures Redis 8.8's arrays. A directory points to slices of 4,096 indexes. A slice lists its few elements, or else
 * is a window over its range. A short or numeric element lies in its pointer.
 */
final class ArrayMeter {
    private static final int HEAD = 72;
    private static final int SLICE_HEAD = 32;
    private static final int SLICE_BITS = 12;
    private static final int MAX_LISTED = 10;

    /** Past 2,048 slices the directory has two levels, with blocks of that many pointers. */
    private static final int BLOCK_BITS = 11;

    private static final int BLOCK_ENTRY = 24;

    private final ServerModel server;

    ArrayMeter(ServerModel server) {
        this.server = server;
    }

    void measure(RecordDecoder key, KeyCost cost) throws IOException {
        long bytes = server.round(HEAD);
        long blockCount = 0;
        long first = 0;
        long last = 0;
        long inSlice = 0;
        for (Elements elements = key.elements(); elements.next(); cost.elementCount++) {
            long index = elements.index();
            if (inSlice == 0 || (index ^ last) >>> SLICE_BITS != 0) {
                bytes += sliceBytes(inSlice, last - first + 1);
                blockCount += inSlice == 0 || (index ^ last) >>> (SLICE_BITS + BLOCK_BITS) != 0 ? 1 : 0;
                first = index;
                inSlice = 0;
            }
            last = index;
            inSlice++;
            RdbString value = elements.value();
            cost.sawElement(value.length());
            bytes += fitsPointer(value) ? 0 : server.round(value.length() + (value.length() < 1 << 15 ? 2 : 8));
        }
        bytes += sliceBytes(inSlice, last - first + 1) + directoryBytes(last >>> SLICE_BITS, blockCount);
        cost.bytes.add(bytes);
        cost.encoding = Encoding.SLICED_ARRAY;
    }

    private long sliceBytes(long elementCount, long span) {
        if (elementCount == 0) {
            return 0;
        }
        if (elementCount > MAX_LISTED) {
            return server.round(SLICE_HEAD + POINTER * TableSlots.of(span));
        }
        long places = Math.min(TableSlots.of(elementCount), MAX_LISTED);
        return server.round(SLICE_HEAD + (Short.BYTES * places + 7 & -8) + POINTER * places);
    }

    private long directoryBytes(long lastSlice, long blockCount) {
        if (lastSlice >>> BLOCK_BITS == 0) {
            return server.round(POINTER * Math.max(1, 2 * Long.highestOneBit(lastSlice)));
        }
        return server.round(BLOCK_ENTRY * TableSlots.of(blockCount)) + blockCount * server.round(POINTER << BLOCK_BITS);
    }

    /** A pointer holds seven bytes of text, or a number that can spare two bits. */
    private static boolean fitsPointer(RdbString value) {
        if (value.length() < POINTER || value.length() > Decimal.MAX_LENGTH + 4) {
            return value.length() < POINTER;
        }
        byte[] text = value.array();
        int length = (int) value.length();
        if (KeyMeter.spellsInteger(value)) {
            long integer = Decimal.parse(text, value.offset(), length);
            return integer << 2 >> 2 == integer;
        }
        int points = 0;
        for (int at = value.offset() + (text[value.offset()] == '-' ? 1 : 0); at < value.offset() + length; at++) {
            points += text[at] == '.' ? 1 : text[at] >= '0' && text[at] <= '9' ? 0 : 2;
        }
        return points == 1 && (Double.doubleToRawLongBits(Scores.parse(text, value.offset(), length)) & 3) == 0;
    }
}
