package io.rdbkit.reader.decode;

import io.rdbkit.encodings.Lzf;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.Spool;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the format's primitives. Each read names its field, for the error if it fails and for a {@link Tracer}.
 *
 * <pre>
 * length   00xxxxxx | 01xxxxxx y | 80 + 32 bits | 81 + 64 bits         (big-endian)
 * string   length bytes | C0, C1, C2 + little-endian integer of 1, 2, 4 bytes | C3 length length LZF-data
 * </pre>
 */
public final class RdbInput extends InputBuffer {
    /** Adds what is known of the surroundings, such as the key, to an error. */
    interface Context {
        RdbException locate(RdbException error);
    }

    /** C3 and two 64-bit lengths. */
    static final int MAX_STRING_HEADER = 19;

    /** By a string's first byte, how many follow it, where that byte alone tells. */
    private static final int[] SHORT_STRING_SIZES = new int[256];

    static {
        for (int first = 0; first < 256; first++) {
            SHORT_STRING_SIZES[first] =
                    first < 0x40 ? first : first >= 0xC0 && first < 0xC3 ? 1 << (first - 0xC0) : Integer.MAX_VALUE;
        }
    }

    final Context context;
    private final List<Spool> spools = new ArrayList<>();
    private @Nullable RdbString traced;

    @Nullable
    Tracer tracer;

    boolean narrowsTappedLengths;
    boolean refusesZeros;
    private long wideLengthCount;
    private long maxExpandedLength = Long.MAX_VALUE;

    private @Nullable RdbException trialFailure;
    private @Nullable RdbException trialTruncation;
    private long leaptByteCount;

    // What readStringHeader found.
    RdbString.Form stringForm = RdbString.Form.RAW;
    long storedLength;
    long expandedLength;

    RdbInput(Context context) {
        this.context = context;
    }

    /**
     * Suits this input to bytes that are probably not records. Errors then say only whether the bytes ran out, since
     * a new exception costs ten times as much as the trial, and skipped strings are not read.
     */
    public void useForTrials() {
        trialFailure = new RdbException(RdbException.Kind.DAMAGED, -1, "a record", "other bytes");
        trialTruncation = new RdbException(RdbException.Kind.TRUNCATED, -1, "a record", "the end of the bytes");
    }

    /** How many bytes trials have passed over unread. */
    public long leaptByteCount() {
        return leaptByteCount;
    }

    public int readByte(String name) throws IOException {
        require(1, name);
        return (int) trace(name, Tracer.Form.BYTE, 1, array[position++] & 0xFF);
    }

    /** Reads an unsigned 16-bit number. */
    public int readShortLe(String name) throws IOException {
        require(2, name);
        position += 2;
        return (int) trace(name, Tracer.Form.SHORT_LE, 2, Endian.getShortLe(array, position - 2) & 0xFFFF);
    }

    public int readIntLe(String name) throws IOException {
        require(4, name);
        position += 4;
        return (int) trace(name, Tracer.Form.INT_LE, 4, Endian.getIntLe(array, position - 4));
    }

    public long readLongLe(String name) throws IOException {
        require(8, name);
        position += 8;
        return trace(name, Tracer.Form.LONG_LE, 8, Endian.getLongLe(array, position - 8));
    }

    public long readLongBe(String name) throws IOException {
        require(8, name);
        position += 8;
        return trace(name, Tracer.Form.LONG_BE, 8, Endian.getLongBe(array, position - 8));
    }

    /** Reads a length field, which holds any unsigned 64-bit number. */
    public long readLength(String name) throws IOException {
        long start = offset();
        long value = decodeLength(name);
        return trace(name, Tracer.Form.LENGTH, (int) (offset() - start), value);
    }

    /** Reads a length field that counts things, so cannot be 2^63 or more. */
    public long readCount(String name) throws IOException {
        return checkSigned(readLength(name), name);
    }

    long peekLength(String name) throws IOException {
        boolean unused = mayHave(9);
        long start = offset();
        long value = decodeLength(name);
        position -= (int) (offset() - start);
        return value;
    }

    private long decodeLength(String name) throws IOException {
        require(1, name);
        int first = array[position] & 0xFF;
        if (first < 0x40) {
            position++;
            return first;
        }
        if (first < 0x80) {
            require(2, name);
            position += 2;
            return ((first & 0x3FL) << 8) | (array[position - 1] & 0xFF);
        }
        return decodeLongLength(first, name);
    }

    private long decodeLongLength(int first, String name) throws IOException {
        if (first > 0x81) {
            throw damage(offset(), "a length for the " + name, "byte " + hex(first));
        }
        int width = first == 0x80 ? 4 : 8;
        require(1 + width, name);
        int at = position + 1;
        long value = width == 4 ? Integer.toUnsignedLong(Endian.getIntBe(array, at)) : Endian.getLongBe(array, at);
        if (width == 8) {
            wideLengthCount++;
            if (narrowsTappedLengths) {
                narrow(value, name);
            }
        }
        position = at + width;
        return value;
    }

    private void narrow(long length, String name) throws IOException {
        if (length >>> 32 != 0) {
            throw error(
                            RdbException.Kind.LIMIT,
                            offset(),
                            "a length under 2^32 for the " + name,
                            Long.toUnsignedString(length))
                    .advise(
                            "Servers before Redis 4.0 have no longer lengths. Choose a later target, or exclude the key.");
        }
        byte[] narrow = {(byte) 0x80, 0, 0, 0, 0};
        Endian.putIntBe(narrow, 1, (int) length);
        replaceInTap(9, narrow);
    }

    /** Makes it an error for LZF data to claim more than this. */
    public void limitExpandedLength(long byteCount) {
        maxExpandedLength = byteCount;
    }

    /** How many 64-bit length fields have been read. Servers before Redis 4.0 cannot read them. */
    public long wideLengthCount() {
        return wideLengthCount;
    }

    private long checkSigned(long value, String name) throws RdbException {
        if (value < 0) {
            throw error(
                    RdbException.Kind.LIMIT,
                    offset() - 9,
                    "a size under 2^63 for the " + name,
                    Long.toUnsignedString(value));
        }
        return value;
    }

    /** Reads up to a string's data, and leaves its form and lengths in this object's fields. */
    void readStringHeader(String name) throws IOException {
        require(1, name);
        int first = array[position] & 0xFF;
        if (first < 0xC0) {
            stringForm = RdbString.Form.RAW;
            storedLength = checkSigned(decodeLength(name), name);
            expandedLength = storedLength;
        } else if (first < 0xC3) {
            position++;
            stringForm = RdbString.Form.INTEGER;
            storedLength = 1L << (first - 0xC0);
            expandedLength = 0;
        } else {
            readLzfHeader(first, name);
        }
    }

    private void readLzfHeader(int first, String name) throws IOException {
        long start = offset();
        if (first != 0xC3) {
            throw damage(start, "a string for the " + name, "byte " + hex(first));
        }
        position++;
        stringForm = RdbString.Form.LZF;
        storedLength = checkSigned(decodeLength(name), name);
        expandedLength = checkSigned(decodeLength(name), name);
        if (expandedLength > maxExpandedLength) {
            throw error(
                    RdbException.Kind.LIMIT,
                    start,
                    "at most " + maxExpandedLength + " bytes",
                    Long.toString(expandedLength));
        }
        // At its worst, LZF takes two bytes for each one.
        if (expandedLength == 0
                || (expandedLength - 1) / Lzf.MAX_EXPANSION >= storedLength
                || storedLength / 2 > expandedLength) {
            throw damage(
                    start,
                    "an expanded length that LZF data of " + storedLength + " bytes can have",
                    Long.toString(expandedLength));
        }
    }

    public void skipString(String name) throws IOException {
        int at = position;
        if (at < limit && tracer == null) {
            // Most strings are short or integers, and this path is most of the cost of framing them.
            int size = SHORT_STRING_SIZES[array[at] & 0xFF];
            if (size < limit - at) {
                position = at + 1 + size;
                return;
            }
        }
        skipLongString(name);
    }

    private void skipLongString(String name) throws IOException {
        if (tracer != null) {
            if (traced == null) {
                traced = new RdbString();
            }
            traced.readStored(this, name, false);
            return;
        }
        long start = offset();
        readStringHeader(name);
        skip(storedLength, start, name);
    }

    /** Passes over the data of the field that starts at {@code fieldOffset}. */
    void skip(long byteCount, long fieldOffset, String name) throws IOException {
        if (trialTruncation != null) {
            if (!leap(byteCount)) {
                throw trialTruncation;
            }
            leaptByteCount += byteCount;
            return;
        }
        long left = byteCount;
        while (left > limit - position) {
            left -= limit - position;
            position = limit;
            if (!has(1)) {
                throw cutShort(fieldOffset, byteCount, name);
            }
        }
        position += (int) left;
    }

    void require(int byteCount, String name) throws IOException {
        if (limit - position < byteCount) {
            fetch(byteCount, name);
        }
    }

    /** Apart from {@link #require}, or the JIT compiler would build all this into every read. */
    private void fetch(int byteCount, String name) throws IOException {
        if (!has(byteCount)) {
            throw error(RdbException.Kind.TRUNCATED, offset(), "the " + name, "the end of the file");
        }
    }

    RdbException cutShort(long fieldOffset, long byteCount, String name) {
        return error(
                RdbException.Kind.TRUNCATED,
                fieldOffset,
                byteCount + " bytes for the " + name,
                "the end of the file at offset " + (offset() + limit - position));
    }

    private long trace(String name, Tracer.Form form, int size, long value) throws IOException {
        if (tracer != null) {
            report(tracer, name, form, size, value);
        }
        return value;
    }

    /** Apart from {@link #trace}, which must stay small enough to be inlined. */
    private void report(Tracer to, String name, Tracer.Form form, int size, long value) throws IOException {
        to.number(name, form, offset() - size, Bytes.of(array, position - size, size), value);
    }

    /** The next few bytes, or as many as there are. They stay unread. */
    public Bytes peek(int byteCount) throws IOException {
        boolean unused = mayHave(byteCount);
        return Bytes.of(array, position, Math.min(byteCount, limit - position));
    }

    /** Without {@code String.format}, since a search through noise fails on every few bytes. */
    static String hex(int oneByte) {
        return "0x" + HexFormat.of().toHexDigits((byte) oneByte);
    }

    public RdbException damage(long offset, String expected, String found) {
        return error(RdbException.Kind.DAMAGED, offset, expected, found);
    }

    public RdbException error(RdbException.Kind kind, long offset, String expected, String found) {
        RdbException shared = kind == RdbException.Kind.TRUNCATED ? trialTruncation : trialFailure;
        return shared != null ? shared : context.locate(new RdbException(kind, offset, expected, found));
    }

    /** A spool that {@link #closeSpools()} empties. */
    Spool newSpool() {
        Spool spool = new Spool();
        spools.add(spool);
        return spool;
    }

    void closeSpools() throws IOException {
        for (Spool spool : spools) {
            spool.close();
        }
    }
}
