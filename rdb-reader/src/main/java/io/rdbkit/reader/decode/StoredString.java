package io.rdbkit.reader.decode;

import static java.util.Objects.requireNonNull;

import io.rdbkit.encodings.EncodingException;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.Spool;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** A string as the file has it: lent from the input's array, copied, or in a temporary file. */
public abstract sealed class StoredString permits RdbString {
    static final byte[] EMPTY = {};

    /** The stored bytes, header included. An entry of a packed value has none, and its start is -1. */
    byte[] stored = EMPTY;

    private int storedStart = -1;
    int dataStart;
    int storedEnd;
    boolean spilled;

    private @Nullable RdbInput in;
    private long fileOffset;
    private boolean hasWideLength;
    private byte[] copy = EMPTY;
    private @Nullable Spool spool;

    StoredString() {}

    /** Reads the next string and returns its header's size. Unless it is {@code held}, a long one goes to a spool. */
    final int take(RdbInput input, String name, boolean held) throws IOException {
        boolean unused = input.mayHave(RdbInput.MAX_STRING_HEADER); // So that the header stays in one piece.
        in = input;
        fileOffset = input.offset();
        long wideLengthsBefore = input.wideLengthCount();
        input.readStringHeader(name);
        hasWideLength = input.wideLengthCount() != wideLengthsBefore;
        int headerSize = (int) (input.offset() - fileOffset);
        spilled = false;
        if (input.storedLength <= input.limit - input.position
                && input.expandedLength <= Limits.MAX_ELEMENT_BYTES_IN_MEMORY
                && input.isStable()) {
            lend(input, headerSize, (int) input.storedLength);
        } else {
            keep(input, headerSize, name, held);
        }
        return headerSize;
    }

    final void forgetStoredForm() {
        spilled = false;
        storedStart = -1;
    }

    final RdbInput input() {
        return requireNonNull(in);
    }

    private void lend(RdbInput input, int headerSize, int storedLength) {
        stored = input.array;
        dataStart = input.position;
        storedStart = dataStart - headerSize;
        storedEnd = dataStart + storedLength;
        input.position = storedEnd;
    }

    private void keep(RdbInput input, int headerSize, String name, boolean held) throws IOException {
        long storedLength = input.storedLength;
        long largest = Math.max(storedLength, input.expandedLength);
        if (held && largest > Limits.MAX_HELD_BYTES) {
            throw input.error(RdbException.Kind.LIMIT, fileOffset, "under 2 GiB for the " + name, largest + " bytes");
        }
        if (input.isStable() && storedLength > input.limit - input.position) {
            throw input.cutShort(fileOffset, storedLength, name);
        }
        spilled = !held
                && largest > Limits.MAX_ELEMENT_BYTES_IN_MEMORY
                && !(input.isStable() && input.stringForm == RdbString.Form.RAW);
        if (spilled) {
            if (spool == null) {
                spool = input.newSpool();
            }
            spool.close();
            spool.write(input.array, input.position - headerSize, headerSize);
            transfer(input, storedLength, name, spool);
        } else if (input.isStable()) {
            lend(input, headerSize, (int) storedLength);
        } else {
            storedStart = 0;
            dataStart = headerSize;
            storedEnd = 0;
            int total = headerSize + (int) storedLength;
            append(input.array, input.position - headerSize, headerSize, total);
            transfer(input, storedLength, name, null);
            stored = copy;
        }
    }

    private void transfer(RdbInput input, long byteCount, String name, @Nullable Spool target) throws IOException {
        for (long left = byteCount; left > 0; ) {
            if (!input.has(1)) {
                throw input.cutShort(fileOffset, byteCount, name);
            }
            int piece = (int) Math.min(left, input.limit - input.position);
            if (target != null) {
                target.write(input.array, input.position, piece);
            } else {
                append(input.array, input.position, piece, dataStart + (int) byteCount);
            }
            input.position += piece;
            left -= piece;
        }
    }

    /** A length is only a claim, so the copy grows as its bytes arrive. */
    private void append(byte[] bytes, int from, int count, int claimedTotal) throws RdbException {
        if (count > copy.length - storedEnd) {
            byte[] larger =
                    allocate((int) Math.min(claimedTotal + 32L, 2L * (storedEnd + count)), input().expandedLength);
            System.arraycopy(copy, 0, larger, 0, storedEnd);
            copy = larger;
        }
        System.arraycopy(bytes, from, copy, storedEnd, count);
        storedEnd += count;
    }

    /** Makes an array, or says that a string of {@code length} bytes does not fit the heap. */
    final byte[] allocate(int size, long length) throws RdbException {
        try {
            return new byte[size];
        } catch (OutOfMemoryError e) {
            throw input().error(
                            RdbException.Kind.LIMIT,
                            fileOffset,
                            "a key or packed value that fits the Java heap",
                            "one of " + length + " bytes")
                    .advise("If the file is sound, give Java more memory, as in JAVA_OPTS=-Xmx4g.");
        }
    }

    /** Where the string's header is in the file. An entry of a packed value has no such place. */
    public final long fileOffset() {
        return fileOffset;
    }

    /** Whether this is a string of the file, not an entry of a packed value. */
    public final boolean hasStoredForm() {
        return spilled || storedStart >= 0;
    }

    /** Whether the stored form has a 64-bit length field. */
    public final boolean hasWideLength() {
        return hasWideLength;
    }

    /** Writes the string as the file has it, header included. */
    public final void writeStoredTo(OutputStream out) throws IOException {
        if (spilled) {
            requireNonNull(spool).writeTo(out);
        } else {
            out.write(stored, storedStart, storedEnd - storedStart);
        }
    }

    /** Opens the string as the file has it, header included. This ends any stream that was opened on it before. */
    public final InputStream openStored() throws IOException {
        return spilled
                ? requireNonNull(spool).open()
                : new ByteArrayInputStream(stored, storedStart, storedEnd - storedStart);
    }

    /** Gives damage within the expanded string its address in the file. */
    public final RdbException damage(EncodingException cause) {
        return damage(cause.offset(), cause.expected(), cause.found());
    }

    public final RdbException damage(long offsetInValue, String expected, String found) {
        return input().damage(fileOffset, expected, found).inValue(offsetInValue);
    }

    /** The length of the stored data, without its header, unless that is in a temporary file. */
    public final int storedLength() {
        return storedEnd - dataStart;
    }
}
