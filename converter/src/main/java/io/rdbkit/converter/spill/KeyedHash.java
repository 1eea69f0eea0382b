package io.rdbkit.converter.spill;

import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.decode.RdbString;
import java.io.IOException;
import java.io.InputStream;
import java.security.SecureRandom;

/**
 * SipHash-1-3 with a 128-bit result, over a sequence of numbers and strings. Under a key that the author of a file
 * cannot know, equal hashes may be taken for equal input, and sums of hashes for equal multisets.
 *
 * <p>Use it as {@code hash.begin().add(...).add(...).end()}, then read {@link #high()} and {@link #low()}. It is not
 * thread-safe: give each thread a {@link #fork()}.
 */
public final class KeyedHash {
    // The low byte of a string's first word says what the rest of that word is, so that most take one word less.
    private static final int MAX_SHORT_LENGTH = 252;
    private static final int LONG_STRING = 253;
    private static final int SMALL_INTEGER = 254;
    private static final int LARGE_INTEGER = 255;

    private static final int PIECE_SIZE = 32 * 1024;

    private final long key0;
    private final long key1;
    private long v0;
    private long v1;
    private long v2;
    private long v3;
    private long absorbedCount;

    /** Words wait here, so that the rounds are compiled once, with their state in registers. */
    private final long[] words = new long[128];

    private int wordCount;
    private long high;
    private long low;
    private byte[] piece = {};

    KeyedHash(long key0, long key1) {
        this.key0 = key0;
        this.key1 = key1;
    }

    /** A hash under a new secret key. Nothing that is reported may depend on its values or their order. */
    public static KeyedHash withRandomKey() {
        SecureRandom random = new SecureRandom();
        return new KeyedHash(random.nextLong(), random.nextLong());
    }

    /** Another hash under the same key. */
    public KeyedHash fork() {
        return new KeyedHash(key0, key1);
    }

    public KeyedHash begin() {
        absorbedCount = 0;
        wordCount = 0;
        return this;
    }

    public KeyedHash add(long word) {
        if (wordCount == words.length) {
            absorb(false);
        }
        words[wordCount++] = word;
        return this;
    }

    /** Adds a string. An integer and its decimal text are the same string, however they are stored. */
    public KeyedHash add(RdbString string) throws IOException {
        if (string.isInteger()) {
            return addInteger(string.integer());
        }
        return string.isInMemory()
                ? add(string.array(), string.offset(), (int) string.length())
                : add(string.open(), string.length());
    }

    /** Adds a string with its length, so that the borders between strings count. */
    public KeyedHash add(byte[] bytes, int offset, int length) {
        if (Decimal.isCanonical(bytes, offset, length)) {
            return addInteger(Decimal.parse(bytes, offset, length));
        }
        int inFirstWord = 0;
        if (length > MAX_SHORT_LENGTH) {
            add(((long) length << 8) | LONG_STRING);
        } else {
            inFirstWord = Math.min(length, 7);
            add(length == 0 ? 0 : (partialWord(bytes, offset, inFirstWord) << 8) | length);
        }
        addPadded(bytes, offset + inFirstWord, length - inFirstWord);
        return this;
    }

    /** Adds the string that is this integer's decimal text. */
    public KeyedHash addInteger(long value) {
        return value << 8 >> 8 == value
                ? add((value << 8) | SMALL_INTEGER)
                : add(LARGE_INTEGER).add(value);
    }

    /** From one to seven bytes, with zeros above them. */
    private static long partialWord(byte[] bytes, int at, int count) {
        return Endian.getSignedLe(bytes, at, count) & ~(-1L << (8 * count));
    }

    /** Adds a string of {@code length} bytes by reading the stream to its end. */
    public KeyedHash add(InputStream in, long length) throws IOException {
        if (piece.length == 0) {
            piece = new byte[PIECE_SIZE];
        }
        int count = in.readNBytes(piece, 0, PIECE_SIZE);
        if (count < PIECE_SIZE) {
            return add(piece, 0, count);
        }
        add((length << 8) | LONG_STRING);
        for (; count > 0; count = in.readNBytes(piece, 0, PIECE_SIZE)) {
            addPadded(piece, 0, count);
        }
        return this;
    }

    private void addPadded(byte[] bytes, int offset, int length) {
        int at = offset;
        int end = offset + length;
        for (; at <= end - 8; at += 8) {
            add(Endian.getLongLe(bytes, at));
        }
        if (at < end) {
            add(partialWord(bytes, at, end - at));
        }
    }

    public void end() {
        add((absorbedCount + wordCount) << 59); // The length in bytes, in the top byte.
        absorb(true);
    }

    public long high() {
        return high;
    }

    public long low() {
        return low;
    }

    /** The round is spelt out twice: a method for it could not keep the state in locals. */
    private void absorb(boolean isEnd) {
        boolean isStart = absorbedCount == 0;
        long a = isStart ? key0 ^ 0x736f6d6570736575L : v0;
        long b = isStart ? key1 ^ 0x646f72616e646f6dL ^ 0xEE : v1;
        long c = isStart ? key0 ^ 0x6c7967656e657261L : v2;
        long d = isStart ? key1 ^ 0x7465646279746573L : v3;
        for (int i = 0; i != wordCount; i++) {
            d ^= words[i];
            a += b;
            c += d;
            b = Long.rotateLeft(b, 13) ^ a;
            d = Long.rotateLeft(d, 16) ^ c;
            a = Long.rotateLeft(a, 32) + d;
            c += b;
            b = Long.rotateLeft(b, 17) ^ c;
            d = Long.rotateLeft(d, 21) ^ a;
            c = Long.rotateLeft(c, 32);
            a ^= words[i];
        }
        if (!isEnd) {
            v0 = a;
            v1 = b;
            v2 = c;
            v3 = d;
            absorbedCount += wordCount;
            wordCount = 0;
            return;
        }
        c ^= 0xEE;
        for (int round = 1; round <= 6; round++) {
            a += b;
            c += d;
            b = Long.rotateLeft(b, 13) ^ a;
            d = Long.rotateLeft(d, 16) ^ c;
            a = Long.rotateLeft(a, 32) + d;
            c += b;
            b = Long.rotateLeft(b, 17) ^ c;
            d = Long.rotateLeft(d, 21) ^ a;
            c = Long.rotateLeft(c, 32);
            if (round == 3) {
                high = a ^ b ^ c ^ d;
                b ^= 0xDD;
            }
        }
        low = a ^ b ^ c ^ d;
    }
}
