package io.rdbkit.converter.edit;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.Bytes;
import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The cryptography of masking, all from one secret: HMAC-SHA-256 for long values, and AES for the rest. */
final class KeyedCipher {
    private static final int ROUNDS = 10;
    private static final int BLOCK_SIZE = 16;

    /** Below this many values, one that maps to itself would be met in practice. */
    private static final long SMALL_DOMAIN = 1L << 40;

    private final Mac hash;
    private final Cipher aes;
    private final byte[] in = new byte[4 * BLOCK_SIZE];
    private final byte[] out = new byte[4 * BLOCK_SIZE];

    // The stream of random numbers.
    private long seedHigh;
    private long seedLow;
    private int outAt;

    KeyedCipher(Bytes secret) {
        try {
            hash = Mac.getInstance("HmacSHA256");
            hash.init(new SecretKeySpec(secret.toByteArray(), "HmacSHA256"));
            byte[] cipherKey = hash.doFinal("rdbkit mask cipher".getBytes(US_ASCII));
            byte[] hashKey = hash.doFinal("rdbkit mask hash".getBytes(US_ASCII));
            hash.init(new SecretKeySpec(hashKey, "HmacSHA256"));
            aes = singleBlockCipher(cipherKey);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java platform has AES and HMAC-SHA-256", e);
        }
    }

    @SuppressWarnings(
            "InsecureCryptoUsage") // It serves as a random function of single blocks, and encrypts no message.
    private static Cipher singleBlockCipher(byte[] key) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/ECB/NoPadding");
        cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, 0, BLOCK_SIZE, "AES"));
        return cipher;
    }

    /** Adds a piece of the value that the next stream depends on. */
    void addToSeed(byte[] bytes, int from, int length) {
        hash.update(bytes, from, length);
    }

    void beginStream() {
        byte[] seed = hash.doFinal();
        seedHigh = Endian.getLongLe(seed, 0);
        seedLow = Endian.getLongLe(seed, 8);
        outAt = out.length;
    }

    /** The stream's next number under {@code bound}, which is at most 256. */
    int next(int bound) {
        if (outAt == out.length) {
            for (int at = 0; at < in.length; at += BLOCK_SIZE) {
                Endian.putLongLe(in, at, seedHigh);
                Endian.putLongLe(in, at + 8, seedLow++);
            }
            encrypt(in.length);
            outAt = 0;
        }
        int random = (out[outAt++] & 0xFF) << 8 | (out[outAt++] & 0xFF);
        return (random * bound) >>> 16;
    }

    /** Maps the numbers under {@code count}, which is under 2^62, one to one. Each tweak gives another mapping. */
    long permute(long number, long count, long tweak) {
        long shuffled = shuffle(number, count, tweak, true);
        // Stepping to the next in a secret order moves every number.
        return count > SMALL_DOMAIN ? shuffled : shuffle((shuffled + 1) % count, count, tweak, false);
    }

    /**
     * A Feistel network over a grid just large enough for the numbers: its rounds shift the row by a function of the
     * column, and the column by one of the row. A result past the last number goes round again.
     */
    private long shuffle(long number, long count, long tweak, boolean isForward) {
        long rows = (long) Math.sqrt((double) count) + 1;
        long columns = (count + rows - 1) / rows;
        long row = number / columns;
        long column = number % columns;
        do {
            for (int step = 0; step < ROUNDS; step++) {
                int round = isForward ? step : ROUNDS - 1 - step;
                if (round % 2 == 0) {
                    row = shift(row, rows, roundValue(tweak, round, column, rows), isForward);
                } else {
                    column = shift(column, columns, roundValue(tweak, round, row, columns), isForward);
                }
            }
        } while (row * columns + column >= count);
        return row * columns + column;
    }

    private static long shift(long position, long size, long by, boolean isForward) {
        long shifted = position + (isForward ? by : size - by);
        return shifted >= size ? shifted - size : shifted;
    }

    private long roundValue(long tweak, int round, long half, long bound) {
        Endian.putLongLe(in, 0, tweak);
        Endian.putLongLe(in, 8, half << 8 | round);
        encrypt(BLOCK_SIZE);
        return Math.multiplyHigh(Endian.getLongLe(out, 0) >>> 1, 2 * bound);
    }

    private void encrypt(int length) {
        try {
            aes.update(in, 0, length, out, 0);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("the output has room for the input", e);
        }
    }
}
