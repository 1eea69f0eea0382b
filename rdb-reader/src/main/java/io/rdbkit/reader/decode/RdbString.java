package io.rdbkit.reader.decode;

import io.rdbkit.encodings.EncodingException;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.encodings.internal.Digits;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.encodings.internal.LzfExpander;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/**
 * The bytes that a string of the file, or an entry of a packed value, stands for. It is re-pointed for each string, so
 * whatever it lends is valid until the next read.
 */
public final class RdbString extends StoredString implements ByteView {
    /** How a string is stored. */
    public enum Form {
        RAW,
        INTEGER,
        LZF
    }

    private static final Form[] ENTRY_FORMS = {Form.RAW, Form.INTEGER};

    private Form form = Form.RAW;

    private byte[] array = EMPTY;
    private int offset;
    private long length;
    private long integer;

    /** Whether the array is still to be filled from the integer or the LZF data. */
    private boolean pending;

    private byte[] expanded = EMPTY;
    private final byte[] digits = new byte[Decimal.MAX_LENGTH];
    private final LzfExpander expander = new LzfExpander();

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
        int headerSize = take(input, name, held);
        form = input.stringForm;
        length = input.expandedLength;
        pending = form != Form.RAW;
        array = stored;
        offset = dataStart;
        if (form == Form.INTEGER) {
            integer = Endian.getSignedLe(stored, dataStart, storedLength());
        }
        if (input.tracer != null) {
            input.tracer.string(name, this, fileOffset() + headerSize, input.offset());
        }
    }

    /** Expands LZF data, unless it is in a temporary file, where it is expanded as it is read. */
    public void expand() throws RdbException {
        if (form != Form.LZF || !pending || spilled) {
            return;
        }
        if (expanded.length < Math.min(Limits.MAX_HELD_BYTES, length + LzfExpander.SLACK)) {
            expanded = EMPTY; // Lets the old array go before the new one is made.
            array = EMPTY;
            expanded = allocate(
                    (int) Math.min(Limits.MAX_HELD_BYTES, length + LzfExpander.SLACK + Math.min(length, 16 * 1024)),
                    length);
        }
        try {
            expander.expandWhole(stored, dataStart, storedEnd, expanded, 0, (int) length, expanded.length);
        } catch (EncodingException e) {
            throw damage(e);
        }
        array = expanded;
        offset = 0;
        pending = false;
    }

    /** What has just expanded this string, which is LZF data in memory. */
    public LzfExpander expander() {
        return expander;
    }

    /** Stands for the entry that a cursor is on. It sets the fields of both kinds, which is quicker than a branch. */
    void set(EntryCursor entry) {
        pending = entry.isInteger();
        form = ENTRY_FORMS[pending ? 1 : 0];
        integer = entry.integer();
        array = entry.array();
        offset = entry.dataOffset();
        length = entry.dataLength();
        forgetStoredForm();
    }

    /** Stands for an integer's decimal text. */
    public void set(long value) {
        form = Form.INTEGER;
        integer = value;
        pending = true;
        forgetStoredForm();
    }

    /** Stands for a range, which it borrows. */
    public void set(byte[] bytes, int from, int count) {
        form = Form.RAW;
        array = bytes;
        offset = from;
        length = count;
        pending = false;
        forgetStoredForm();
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

    /** The integer that a string of the file spells, where the format demands one. */
    long parseInteger(String expected) throws RdbException {
        if (!Decimal.isCanonical(array(), offset(), (int) length())) {
            throw input().damage(fileOffset(), expected, "\"" + copyFromMemory().abbreviate(40) + "\"");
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
        length = Digits.write(integer, digits, 0);
        array = digits;
        offset = 0;
        pending = false;
    }

    @Override
    public InputStream open() throws IOException {
        if (!spilled) {
            return new ByteArrayInputStream(array(), offset(), (int) length());
        }
        RdbInput replay = new RdbInput(input().context);
        replay.pointAt(openStored(), fileOffset());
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
