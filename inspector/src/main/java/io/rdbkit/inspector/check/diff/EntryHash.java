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

    /** Room for an unfinished block, and then the rows of a usual node or the words of a piece of a string. */
    private static final int BUFFER_WORDS = BLOCK_WORDS + 4096 * ROW_WORDS;

    private static final int PIECE_BYTES = 8192;

    private final KeyedHash hash;
    private final long[] secrets = new long[BLOCK_WORDS];
    private final long[] words = new long[BUFFER_WORDS];
    private int wordCount;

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
    }

    /** Adds all the entries of a node, and returns their number. */
    int add(PackedNode node) throws IOException {
        EntryCursor entry = node.open();
        int end = EntryRows.write(
                entry, node.string().offset(), (int) node.string().length(), words, wordCount);
        if (end < 0) {
            return addOneByOne(node, entry);
        }
        int count = (end - wordCount) / ROW_WORDS;
        endRowsAt(end);
        return count;
    }

    private int addOneByOne(PackedNode node, EntryCursor entry) throws IOException {
        int count = 0;
        for (; node.next("entry"); count++) {
            if (entry.isInteger()) {
                words[wordCount++] = -1;
                words[wordCount++] = entry.integer();
                endRow();
            } else {
                add(entry.array(), entry.dataOffset(), entry.dataLength());
            }
        }
        return count;
    }

    void add(byte[] bytes, int offset, int length) {
        words[wordCount++] = length;
        int at = offset;
        int end = offset + length;
        while (end - at >= Long.BYTES) {
            int count = Math.min(end - at, PIECE_BYTES) / Long.BYTES;
            copyWords(bytes, at, count);
            at += Long.BYTES * count;
            endRowsAt(wordCount + count);
        }
        if (at < end) {
            words[wordCount++] = Endian.getSignedLe(bytes, at, end - at) & EntryRows.maskOfFirst(end - at);
        }
        endRow();
    }

    private void copyWords(byte[] bytes, int at, int count) {
        for (int word = 0; word < count; word++) {
            words[wordCount + word] = Endian.getLongLe(bytes, at + Long.BYTES * word);
        }
    }

    /** For a string that is too long for memory. */
    void add(InputStream in, long length) throws IOException {
        endLastBlock();
        hash.add(in, length);
    }

    private void endRow() {
        for (int word = 0; word < ROW_WORDS - 1; word++) {
            words[wordCount + word] = 0;
        }
        endRowsAt((wordCount + ROW_WORDS - 1) & -ROW_WORDS);
    }

    /** Hashes the whole blocks up to here, and keeps the rest. */
    private void endRowsAt(int end) {
        int start = 0;
        for (; end - start >= BLOCK_WORDS; start += BLOCK_WORDS) {
            addBlock(start, BLOCK_WORDS);
        }
        wordCount = end - start;
        if (start > 0) {
            System.arraycopy(words, start, words, 0, wordCount);
        }
    }

    private void endLastBlock() {
        addBlock(0, wordCount);
        wordCount = 0;
    }

    /** The count's low byte is zero, which tells it from the start of a long string. */
    private void addBlock(int start, int count) {
        long low = 0;
        long high = 0;
        for (int at = 0; at < count; at += 2) {
            long a = words[start + at] + secrets[at];
            long b = words[start + at + 1] + secrets[at + 1];
            low += a * b;
            high += Math.multiplyHigh(a, b);
        }
        hash.add((long) count << Byte.SIZE).add(low).add(high);
    }

    /** Returns the hash, which has ended. */
    KeyedHash end() {
        endLastBlock();
        hash.end();
        return hash;
    }
}
