package io.rdbkit.inspector.survey.model;

import io.rdbkit.encodings.EncodingException;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.encodings.internal.ListpackFormat;
import io.rdbkit.encodings.internal.ZiplistFormat;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.PackedNode;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.RdbString;
import java.math.BigDecimal;
import java.math.MathContext;

/** The size of the ziplist or listpack that a server would build from some entries, without building it. */
final class PackedSize {
    private final boolean isListpack;
    private final Packing packing;
    private long byteCount;
    private long previousEntry;
    private final boolean writesShortestScores;
    private double lastScore;
    private int lastScoreLength;

    PackedSize(ServerModel server) {
        isListpack = server.isAtLeast(Generation.REDIS_7_0);
        packing = isListpack ? Packing.LISTPACK : Packing.ZIPLIST;
        writesShortestScores = server.isAtLeast(Generation.REDIS_7_2);
    }

    Encoding encoding() {
        return isListpack ? Encoding.LISTPACK : Encoding.ZIPLIST;
    }

    void clear() {
        byteCount = packing.emptySize();
        previousEntry = 0;
    }

    boolean isEmpty() {
        return byteCount == packing.emptySize();
    }

    long byteCount() {
        return byteCount;
    }

    void add(RdbString string) {
        if (string.isInteger()) {
            addInteger(string.integer());
        } else if (string.isInMemory()) {
            add(string.array(), string.offset(), (int) string.length());
        } else {
            addText(string.length());
        }
    }

    private void add(byte[] text, int offset, int length) {
        if (Decimal.isCanonical(text, offset, length)) {
            addInteger(Decimal.parse(text, offset, length));
        } else {
            addText(length);
        }
    }

    void addInteger(long value) {
        int bits = 65 - Long.numberOfLeadingZeros(value ^ (value >> 63));
        int width = bits <= 32 ? (bits + 7) >> 3 : 8;
        if (isListpack) {
            byteCount += value >= 0 && value <= 127 ? 2 : bits <= 13 ? 3 : 2 + width;
        } else {
            addZiplistEntry(value >= 0 && value <= 12 ? 1 : 1 + width);
        }
    }

    /** A score is an integer if it is whole, and else text: of 17 digits, or from Redis 7.2 on of the fewest. */
    void addScore(double score) {
        if (Math.abs(score) < 1e17 && score == Math.rint(score)) {
            addInteger((long) score);
        } else if (!Double.isFinite(score)) {
            addText(score < 0 ? "-inf".length() : "inf".length());
        } else {
            if (score != lastScore) {
                BigDecimal digits =
                        writesShortestScores ? BigDecimal.valueOf(score) : new BigDecimal(score, new MathContext(17));
                lastScore = score;
                lastScoreLength = digits.stripTrailingZeros().toString().length();
            }
            addText(lastScoreLength);
        }
    }

    private void addText(long length) {
        if (length < 64 && isListpack) {
            byteCount += length + 2;
        } else if (isListpack) {
            long body = length + (length < 4096 ? 2 : 5);
            byteCount += body + ListpackFormat.backLengthSize((int) Math.min(body, Integer.MAX_VALUE), false);
        } else {
            addZiplistEntry(length + (length < 64 ? 1 : length < 16384 ? 2 : 5));
        }
    }

    private void addZiplistEntry(long body) {
        previousEntry = body + (previousEntry < ZiplistFormat.WIDE_PREVIOUS ? 1 : 5);
        byteCount += previousEntry;
    }

    /**
     * Takes the size that a stored node will have, notes its longest entry, and returns how many entries it has. Most
     * of a snapshot's time goes here, so it drives the cursor itself.
     *
     * @param scoreMask 1 where every second entry is a score, which does not count as an element, else 0
     */
    int takeNode(PackedNode node, Packing stored, int scoreMask, KeyCost cost) throws RdbException {
        boolean isRebuilt = stored != packing && stored != Packing.INTSET;
        EntryCursor entry = node.open();
        clear();
        int count = 0;
        int longestText = 0;
        long lowest = 0;
        long highest = -1;
        try {
            for (; entry.next(); count++) {
                boolean isElement = (count & scoreMask) == 0;
                if (entry.isInteger()) {
                    long value = entry.integer();
                    if (isElement) {
                        lowest = Math.min(lowest, value);
                        highest = Math.max(highest, value);
                    }
                    if (isRebuilt) {
                        addInteger(value);
                    }
                } else {
                    longestText = Math.max(longestText, isElement ? entry.dataLength() : 0);
                    if (isRebuilt) {
                        add(entry.array(), entry.dataOffset(), entry.dataLength());
                    }
                }
            }
        } catch (EncodingException e) {
            throw node.string().damage(e);
        }
        cost.sawElement(longestText);
        cost.sawElement(Math.max(lowest < 0 ? Decimal.length(lowest) : 0, highest >= 0 ? Decimal.length(highest) : 0));
        if (!isRebuilt) {
            byteCount = node.string().length();
        }
        return count;
    }
}
