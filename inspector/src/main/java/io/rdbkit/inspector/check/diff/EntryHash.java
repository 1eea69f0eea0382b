package io.rdbkit.inspector.check.diff;

import static io.rdbkit.encodings.internal.EntryRows.ROW_WORDS;

import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.encodings.internal.EntryRows;
import io.rdbkit.reader.decode.PackedNode;
import java.io.IOException;
import java.io.InputStream;

/**
 * Hashes a long sequence of strings and integers. Each becomes a row, as {@link EntryRows} has them, and a longer string
 * goes on in the rows after it. A block of rows is shrunk to two words by NH, the universal hash of UMAC: a sum of
 * products of words that each have a secret added. Only those two go to the far slower {@link KeyedHash}. Two blocks that
 * differ collide for fewer than one secret in 2^55.
 */
final class EntryHash {
    private static final int BLOCK_WORDS = 256;

    private final KeyedHash hash;
    private final long[] secrets = new long[BLOCK_WORDS];

    /** For the rows of an entry that comes by itself. */
    private final long[] piece = new long[BLOCK_WORDS + ROW_WORDS];

    // The block so far.
    private int wordCount;
    private long lowSum;
    private long highSum;

    /** Its secrets come from this hash's key. */
    EntryHash(KeyedHash keyed) {
        hash = keyed.fork();
        for (int word = 0; word < BLOCK_WORDS; word++) {
            hash.begin().add(word).end();
            secrets[word] = hash.low();
        }
    }

    /** Starts an item of a {@link Digest}. Values of different forms never have the same hash. */
    void begin(long form) {
        hash.begin().add(ItemKind.STORED_ORDER.code()).add(form);
        wordCount = 0;
        lowSum = 0;
        highSum = 0;
    }

    /** Adds all the entries of a node, and returns their number. */
    int add(PackedNode node) throws IOException {
        EntryRows rows = node.rows();
        if (rows != null) {
            addWords(rows.words(), ROW_WORDS * rows.count());
            return rows.count();
        }
        int count = 0;
        for (EntryCursor entry = node.open(); node.next("entry"); count++) {
            if (entry.isInteger()) {
                piece[0] = EntryRows.INTEGER;
                piece[1] = entry.integer();
                addPadded(2);
            } else {
                add(entry.array(), entry.dataOffset(), entry.dataLength());
            }
        }
        return count;
    }

    void add(byte[] bytes, int offset, int length) {
        int end = offset + length;
        int count = 0;
        piece[count++] = length;
        int at = offset;
        for (; at <= end - Long.BYTES; at += Long.BYTES) {
            piece[count++] = Endian.getLongLe(bytes, at);
            if (count == BLOCK_WORDS) {
                addWords(piece, count);
                count = 0;
            }
        }
        if (at < end) {
            piece[count++] = Endian.getSignedLe(bytes, at, end - at) & EntryRows.maskOfFirst(end - at);
        }
        addPadded(count);
    }

    /** For a string that is too long for memory. */
    void add(InputStream in, long length) throws IOException {
        endBlock();
        hash.add(in, length);
    }

    private void addPadded(int count) {
        for (int word = 0; word < ROW_WORDS - 1; word++) {
            piece[count + word] = 0;
        }
        addWords(piece, (count + ROW_WORDS - 1) & -ROW_WORDS);
    }

    private void addWords(long[] words, int count) {
        for (int done = 0, step; done < count; done += step) {
            if (wordCount == BLOCK_WORDS) {
                endBlock();
            }
            step = Math.min(count - done, BLOCK_WORDS - wordCount);
            addToBlock(words, done, step);
        }
    }

    private void addToBlock(long[] words, int start, int count) {
        long[] keys = secrets;
        int first = wordCount;
        long low = lowSum;
        long high = highSum;
        for (int at = 0; at < count; at += ROW_WORDS) {
            long a = words[start + at] + keys[first + at];
            long b = words[start + at + 1] + keys[first + at + 1];
            long c = words[start + at + 2] + keys[first + at + 2];
            long d = words[start + at + 3] + keys[first + at + 3];
            low += a * b + c * d;
            high += Math.multiplyHigh(a, b) + Math.multiplyHigh(c, d);
        }
        lowSum = low;
        highSum = high;
        wordCount = first + count;
    }

    /** The count's low byte is zero, which tells it from the start of a long string. */
    private void endBlock() {
        hash.add((long) wordCount << Byte.SIZE).add(lowSum).add(highSum);
        wordCount = 0;
        lowSum = 0;
        highSum = 0;
    }

    /** Returns the hash, which has ended. */
    KeyedHash end() {
        endBlock();
        hash.end();
        return hash;
    }
}
