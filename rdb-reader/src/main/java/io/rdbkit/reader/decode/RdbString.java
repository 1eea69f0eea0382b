package io.rdbkit.reader.decode;

import static java.util.Objects.requireNonNull;

import io.rdbkit.encodings.EncodingException;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.Spool;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One string of the file, both as stored and as the bytes that it stands for. It is re-pointed for each string, so
 * whatever it lends is valid until the next read.
 */
public final class RdbString implements ByteView {
    /** How a string is stored. */
    public enum Form {
        RAW,
        INTEGER,
        LZF
    }

    private static final byte[] EMPTY = {};

    private @Nullable RdbInput in;
    private long fileOffset;
    private Form form = Form.RAW;

    /** The stored bytes, header included. An entry of a packed value has none, and its start is -1. */
    private byte[] stored = EMPTY;

    private int storedStart = -1;
    private int dataStart;
    private int storedEnd;
    private boolean spilled;
    private boolean hasWideLength;

    private byte[] array = EMPTY;
    private int offset;
    private long length;
    private long integer;

    /** Whether the array is still to be filled from the integer or the LZF data. */
    private boolean pending;

    private byte[] copy = EMPTY;
    private byte[] expanded = EMPTY;
    private final byte[] digits = new byte[Decimal.MAX_LENGTH];
    private final Lzf lzf = new Lzf();
    private @Nullable Spool spool;

    public RdbString() {}

    /** Reads and expands a string that is held whole, such as a key. */
    void readHeld(RdbInput input, String name) throws IOException {
        readStored(input, name, true);
        expand();
    }

    /** Reads and expands a string of any size. */
    void readElement(RdbInput input, String name) throws IOException {
        readStored(input, name, false);
        expand();
    }

    /** Reads a string without expanding it. Unless it is {@code held}, a long one goes to a temporary file. */
    void readStored(RdbInput input, String name, boolean held) throws IOException {
        boolean unused = input.mayHave(RdbInput.MAX_STRING_HEADER); // So that the header stays in one piece.
        in = input;
        fileOffset = input.offset();
        long wideLengthsBefore = input.wideLengthCount();
        input.readStringHeader(name);
        hasWideLength = input.wideLengthCount() != wideLengthsBefore;
        int headerSize = (int) (input.offset() - fileOffset);
        long storedLength = input.storedLength;
        form = input.stringForm;
        length = input.expandedLength;
        spilled = false;
        if (storedLength <= input.limit - input.position
                && length <= Limits.MAX_ELEMENT_BYTES_IN_MEMORY
                && input.isStable()) {
            lend(input, headerSize, (int) storedLength);
        } else {
            keep(input, headerSize, name, held);
        }
        pending = form != Form.RAW;
        array = stored;
        offset = dataStart;
        if (form == Form.INTEGER) {
            integer = Endian.getSignedLe(stored, dataStart, (int) storedLength);
        }
        if (input.tracer != null) {
            input.tracer.string(name, this, fileOffset + headerSize, input.offset());
        }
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
        long largest = Math.max(storedLength, length);
        if (held && largest > Limits.MAX_HELD_BYTES) {
            throw input.error(RdbException.Kind.LIMIT, fileOffset, "under 2 GiB for the " + name, largest + " bytes");
        }
        if (input.isStable() && storedLength > input.limit - input.position) {
            throw input.cutShort(fileOffset, storedLength, name);
        }
        spilled = !held && largest > Limits.MAX_ELEMENT_BYTES_IN_MEMORY && !(input.isStable() && form == Form.RAW);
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
            byte[] larger = allocate((int) Math.min(claimedTotal + 32L, 2L * (storedEnd + count)));
            System.arraycopy(copy, 0, larger, 0, storedEnd);
            copy = larger;
        }
        System.arraycopy(bytes, from, copy, storedEnd, count);
        storedEnd += count;
    }

    private byte[] allocate(int size) throws RdbException {
        try {
            return new byte[size];
        } catch (OutOfMemoryError e) {
            throw requireNonNull(in)
                    .error(
                            RdbException.Kind.LIMIT,
                            fileOffset,
                            "a key or packed value that fits the Java heap",
                            "one of " + length + " bytes")
                    .advise("If the file is sound, give Java more memory, as in JAVA_OPTS=-Xmx4g.");
        }
    }

    /** Expands LZF data, unless it is in a temporary file, where it is expanded as it is read. */
    public void expand() throws RdbException {
        if (form != Form.LZF || !pending || spilled) {
            return;
        }
        if (expanded.length < length) {
            expanded = EMPTY; // Lets the old array go before the new one is made.
            array = EMPTY;
            expanded = allocate((int) Math.min(Limits.MAX_HELD_BYTES, length + Math.min(length, 16 * 1024)));
        }
        try {
            lzf.expand(stored, dataStart, storedEnd - dataStart, expanded, 0, (int) length);
        } catch (EncodingException e) {
            throw damage(e);
        }
        array = expanded;
        offset = 0;
        pending = false;
    }

    /** Stands for the entry that a cursor is on. */
    void set(EntryCursor entry) {
        if (entry.isInteger()) {
            set(entry.integer());
        } else {
            set(entry.array(), entry.dataOffset(), entry.dataLength());
        }
    }

    /** Stands for an integer's decimal text. */
    public void set(long value) {
        form = Form.INTEGER;
        integer = value;
        pending = true;
        spilled = false;
        storedStart = -1;
    }

    /** Stands for a range, which it borrows. */
    public void set(byte[] bytes, int from, int count) {
        form = Form.RAW;
        array = bytes;
        offset = from;
        length = count;
        pending = false;
        spilled = false;
        storedStart = -1;
    }

    public Form form() {
        return form;
    }

    /** Whether it is stored as an integer. Text may also spell one. */
    public boolean isInteger() {
        return form == Form.INTEGER;
    }

    public long integer() {
        return integer;
    }

    /** Where the string's header is in the file. An entry of a packed value has no such place. */
    public long fileOffset() {
        return fileOffset;
    }

    /** Whether this is a string of the file, not an entry of a packed value. */
    public boolean hasStoredForm() {
        return spilled || storedStart >= 0;
    }

    /** Whether the stored form has a 64-bit length field. */
    public boolean hasWideLength() {
        return hasWideLength;
    }

    /** Writes the string as the file has it, header included. */
    public void writeStoredTo(OutputStream out) throws IOException {
        if (spilled) {
            requireNonNull(spool).writeTo(out);
        } else {
            out.write(stored, storedStart, storedEnd - storedStart);
        }
    }

    /** Opens the string as the file has it, header included. This ends any stream that was opened on it before. */
    public InputStream openStored() throws IOException {
        return spilled
                ? requireNonNull(spool).open()
                : new ByteArrayInputStream(stored, storedStart, storedEnd - storedStart);
    }

    /** Gives damage within the expanded string its address in the file. */
    public RdbException damage(EncodingException cause) {
        return damage(cause.offset(), cause.expected(), cause.found());
    }

    public RdbException damage(long offsetInValue, String expected, String found) {
        return requireNonNull(in).damage(fileOffset, expected, found).inValue(offsetInValue);
    }

    /** The integer that a string of the file spells, where the format demands one. */
    long parseInteger(String expected) throws RdbException {
        if (!Decimal.isCanonical(array(), offset(), (int) length())) {
            throw requireNonNull(in)
                    .damage(fileOffset, expected, "\"" + copyFromMemory().abbreviate(40) + "\"");
        }
        return Decimal.parse(array(), offset(), (int) length());
    }

    /** Whether the bytes are exactly these. */
    public boolean is(byte[] bytes) {
        return length() == bytes.length
                && isInMemory()
                && Arrays.equals(array(), offset(), offset() + bytes.length, bytes, 0, bytes.length);
    }

    @Override
    public long length() {
        if (pending && form == Form.INTEGER) {
            fillArray();
        }
        return length;
    }

    @Override
    public boolean isInMemory() {
        return !spilled;
    }

    @Override
    public byte[] array() {
        if (pending || spilled) {
            fillArray();
        }
        return array;
    }

    @Override
    public int offset() {
        if (pending || spilled) {
            fillArray();
        }
        return offset;
    }

    private void fillArray() {
        if (form != Form.INTEGER) {
            throw new IllegalStateException("these " + length + " bytes are not in memory; use open() or writeTo()");
        }
        length = Decimal.write(integer, digits, 0);
        array = digits;
        offset = 0;
        pending = false;
    }

    @Override
    public InputStream open() throws IOException {
        if (!spilled) {
            return new ByteArrayInputStream(array(), offset(), (int) length());
        }
        RdbInput replay = new RdbInput(requireNonNull(in).context);
        replay.pointAt(requireNonNull(spool).open(), fileOffset);
        return new StringStream(replay, "string");
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
        if (spilled) {
            open().transferTo(out);
        } else {
            out.write(array(), offset(), (int) length());
        }
    }

    @Override
    public Bytes toBytes() throws IOException {
        return spilled ? Bytes.of(open().readAllBytes()) : copyFromMemory();
    }

    /** Copies a string that {@linkplain #isInMemory() is in memory}, as keys always are. */
    public Bytes copyFromMemory() {
        return Bytes.of(array(), offset(), (int) length());
    }

    /** The bytes in the safe form of {@link Bytes#toString()}. */
    @Override
    public String toString() {
        return spilled || (pending && form == Form.LZF)
                ? "(" + length + " bytes)"
                : copyFromMemory().toString();
    }
}
