package io.rdbkit.converter.edit;

import io.rdbkit.converter.encode.SpooledBytes;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.RdbString;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/**
 * Replaces a value by another of its {@link ValueShape}, under a secret. Where a shape has so few values that a hash
 * would make two members of a set collide, they are permuted instead. Users join masked files from different runs, so a
 * secret must give the same masks in every release. It is not thread-safe.
 */
public final class Mask implements Closeable {
    /** A shape with this many values is hashed: ten million of them collide about once in 100,000 secrets. */
    private static final long MIN_HASHED_COUNT = 1L << 62;

    private static final int PIECE_SIZE = 32 * 1024;

    private final KeyedCipher cipher;
    private final ValueShape shape = new ValueShape();
    private final ValueShape resultShape = new ValueShape();
    private final byte[] piece = new byte[PIECE_SIZE];
    private final RdbString shortResult = new RdbString();
    private final SpooledBytes longResult = new SpooledBytes();

    /** The positions that can change in a value that is permuted, and their alphabets. Each has two bytes or more. */
    private final int[] positions = new int[Long.SIZE];

    private final byte[][] alphabets = new byte[Long.SIZE][];
    private int byteBefore;
    private boolean wasHashed;

    public Mask(Bytes secret) {
        cipher = new KeyedCipher(secret);
    }

    /** The masked value, which is borrowed until the next call. */
    public ByteView apply(ByteView value) throws IOException {
        wasHashed = false;
        if (value.length() > PIECE_SIZE) {
            return applyInPieces(value);
        }
        int length = (int) value.length();
        if (value.isInMemory()) {
            System.arraycopy(value.array(), value.offset(), piece, 0, length);
        } else {
            value.open().readNBytes(piece, 0, length);
        }
        ValueShape.Kind kind = shape.read(piece, 0, length);
        if (!permute(length, kind)) {
            cipher.addToSeed(piece, 0, length);
            beginReplacing();
            replace(0, length);
        }
        shortResult.set(piece, 0, length);
        return shortResult;
    }

    /** Whether the last value was hashed. One that was permuted shares its mask with no other. */
    boolean wasHashed() {
        return wasHashed;
    }

    /** Numbers the values of this shape, as digits in a mixed radix. Returns false if there are too many. */
    private boolean permute(int length, ValueShape.Kind kind) {
        long count = 1;
        long number = 0;
        long tweak = 0;
        int digitCount = 0;
        for (int at = 0; at < length; at++) {
            byte[] alphabet = shape.alphabet(at, piece[at] & 0xFF, at == 0 ? 0 : piece[at - 1] & 0xFF);
            tweak = Long.rotateLeft(tweak, 17) * 0x9E3779B97F4A7C15L + (alphabet.length << 8) + alphabet[0];
            if (alphabet.length > 1) {
                if (count >= MIN_HASHED_COUNT / alphabet.length) {
                    return false;
                }
                count *= alphabet.length;
                number = number * alphabet.length + ValueShape.indexOf(piece[at] & 0xFF, alphabet);
                positions[digitCount] = at;
                alphabets[digitCount++] = alphabet;
            }
        }
        // A result of another kind, such as binary that reads as text, is some other value's mask. Go on from there.
        do {
            number = count == 1 ? 0 : cipher.permute(number, count, tweak);
            long rest = number;
            for (int digit = digitCount - 1; digit >= 0; rest /= alphabets[digit--].length) {
                piece[positions[digit]] = alphabets[digit][(int) (rest % alphabets[digit].length)];
            }
        } while (resultShape.read(piece, 0, length) != kind);
        return true;
    }

    private ByteView applyInPieces(ByteView value) throws IOException {
        InputStream in = value.open();
        int length = in.readNBytes(piece, 0, PIECE_SIZE);
        shape.begin(piece, 0, length);
        for (; length > 0; length = in.readNBytes(piece, 0, PIECE_SIZE)) {
            shape.add(piece, 0, length);
            cipher.addToSeed(piece, 0, length);
        }
        shape.end();
        beginReplacing();
        Spool out = longResult.reset();
        in = value.open();
        for (long start = 0; (length = in.readNBytes(piece, 0, PIECE_SIZE)) > 0; start += length) {
            replace(start, length);
            out.write(piece, 0, length);
        }
        return longResult;
    }

    private void beginReplacing() {
        wasHashed = true;
        cipher.beginStream();
        byteBefore = 0;
    }

    /** Replaces the bytes of the piece that starts at this position in the value. */
    private void replace(long start, int length) {
        for (int at = 0; at < length; at++) {
            int value = piece[at] & 0xFF;
            byte[] alphabet = shape.alphabet(start + at, value, byteBefore);
            byteBefore = value;
            if (alphabet.length > 1) {
                piece[at] = alphabet[cipher.next(alphabet.length)];
            }
        }
    }

    @Override
    public void close() throws IOException {
        longResult.close();
    }
}
