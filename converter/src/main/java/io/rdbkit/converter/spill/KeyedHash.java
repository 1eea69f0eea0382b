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
    /** No length is negative, so this cannot be mistaken for the start of a string. */
    private static final long INTEGER_TAG = -1;

    private static final int PIECE_SIZE = 32 * 1024;

    private final long key0;
    private final long key1;
    private long v0;
    private long v1;
    private long v2;
    private long v3;
    private long wordCount;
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
        v0 = key0 ^ 0x736f6d6570736575L;
        v1 = key1 ^ 0x646f72616e646f6dL ^ 0xEE;
        v2 = key0 ^ 0x6c7967656e657261L;
        v3 = key1 ^ 0x7465646279746573L;
        wordCount = 0;
        return this;
    }

    public KeyedHash add(long word) {
        v3 ^= word;
        round();
        v0 ^= word;
        wordCount++;
        return this;
    }

    /** Adds a string. An integer and its decimal text are the same string, however they are stored. */
    public KeyedHash add(RdbString string) throws IOException {
        if (string.isInteger()) {
            return add(INTEGER_TAG).add(string.integer());
        }
        return string.isInMemory()
                ? add(string.array(), string.offset(), (int) string.length())
                : add(string.open(), string.length());
    }

    /** Adds a string with its length, so that the borders between strings count. */
    public KeyedHash add(byte[] bytes, int offset, int length) {
        if (Decimal.isCanonical(bytes, offset, length)) {
            return add(INTEGER_TAG).add(Decimal.parse(bytes, offset, length));
        }
        add(length);
        addPadded(bytes, offset, length);
        return this;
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
        add(length);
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
            add(Endian.getSignedLe(bytes, at, end - at) & ~(-1L << (8 * (end - at))));
        }
    }

    public void end() {
        add(wordCount << 59); // The length in bytes, in the top byte.
        v2 ^= 0xEE;
        high = squeeze();
        v1 ^= 0xDD;
        low = squeeze();
    }

    public long high() {
        return high;
    }

    public long low() {
        return low;
    }

    private long squeeze() {
        round();
        round();
        round();
        return v0 ^ v1 ^ v2 ^ v3;
    }

    private void round() {
        long a = v0 + v1;
        long b = Long.rotateLeft(v1, 13) ^ a;
        long c = v2 + v3;
        long d = Long.rotateLeft(v3, 16) ^ c;
        a = Long.rotateLeft(a, 32) + d;
        c += b;
        v0 = a;
        v1 = Long.rotateLeft(b, 17) ^ c;
        v2 = Long.rotateLeft(c, 32);
        v3 = Long.rotateLeft(d, 21) ^ a;
    }
}
