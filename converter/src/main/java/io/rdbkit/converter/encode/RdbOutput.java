package io.rdbkit.converter.encode;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.encodings.Lzf;
import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.encodings.internal.EntryWriter;
import io.rdbkit.encodings.internal.Transcoder;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.FileRecord;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.ValueReader;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the format's primitives into a buffer, as a server would. */
public final class RdbOutput {
    /** Servers compress strings longer than this, and keep the result if it saves at least four bytes. */
    private static final int MAX_UNCOMPRESSED_LENGTH = 20;

    private static final int MIN_SAVING = 4;
    private static final int MAX_INTEGER_TEXT = 11;
    private static final int MAX_COMPRESSED_STRING = 1 << 30;
    private static final int MAX_LENGTH_SIZE = 9;

    private final OutputBuffer buffer;
    private final @Nullable Lzf lzf;
    private final boolean hasWideLengths;

    /**
     * Makes a writer.
     *
     * @param lzf compresses new strings, unless it is null; the outputs of one thread may share it
     * @param hasWideLengths whether the reader knows 64-bit length fields
     */
    public RdbOutput(OutputBuffer buffer, @Nullable Lzf lzf, boolean hasWideLengths) {
        this.buffer = buffer;
        this.lzf = lzf;
        this.hasWideLengths = hasWideLengths;
    }

    public OutputBuffer buffer() {
        return buffer;
    }

    public void writeByte(int value) throws IOException {
        buffer.write(value);
    }

    public void writeIntLe(int value) throws IOException {
        Endian.putIntLe(buffer.reserve(4), buffer.size(), value);
        buffer.setSize(buffer.size() + 4);
    }

    public void writeLongLe(long value) throws IOException {
        Endian.putLongLe(buffer.reserve(8), buffer.size(), value);
        buffer.setSize(buffer.size() + 8);
    }

    public void writeLongBe(long value) throws IOException {
        writeLongLe(Long.reverseBytes(value));
    }

    /** Writes an unsigned number in its shortest form. */
    public void writeLength(long length) throws IOException {
        buffer.setSize(putLength(buffer.reserve(MAX_LENGTH_SIZE), buffer.size(), length));
    }

    /** Writes a string as the input stored it, or afresh if it is an entry of a packed value. */
    public void writeString(RdbString string) throws IOException {
        if (string.hasStoredForm() && (hasWideLengths || !string.hasWideLength())) {
            string.writeStoredTo(buffer);
        } else if (string.isInteger()) {
            writeInteger(string.integer());
        } else if (string.isInMemory()) {
            string.expand();
            writeString(string.array(), string.offset(), (int) string.length());
        } else {
            writeLength(string.length());
            string.writeTo(buffer);
        }
    }

    /** Writes bytes from any source. A string too long for memory is not compressed. */
    public void writeString(ByteView string) throws IOException {
        if (string instanceof RdbString decoded) {
            writeString(decoded);
        } else if (string.isInMemory()) {
            writeString(string.array(), string.offset(), (int) string.length());
        } else {
            writeLength(string.length());
            string.writeTo(buffer);
        }
    }

    public void writeString(String ascii) throws IOException {
        writeString(ascii.getBytes(US_ASCII), 0, ascii.length());
    }

    /** Writes a string as an integer, compressed or plain, whichever a server would choose. */
    public void writeString(byte[] bytes, int offset, int length) throws IOException {
        if (length <= MAX_INTEGER_TEXT && Decimal.isCanonical(bytes, offset, length)) {
            writeInteger(Decimal.parse(bytes, offset, length));
        } else if (length <= MAX_UNCOMPRESSED_LENGTH || !writeCompressed(bytes, offset, length)) {
            writeLength(length);
            buffer.write(bytes, offset, length);
        }
    }

    /** Writes a finished ziplist or listpack as a string. */
    public void writeString(EntryWriter packed) throws IOException {
        writeString(packed.array(), 0, packed.size());
    }

    /** Writes what a packed string has just been transcoded to, compressed if that was. */
    public void writeTranscoded(Transcoder transcoder, RdbString source) throws IOException {
        EntryWriter packed = transcoder.writer();
        int length = packed.size();
        if (lzf != null && source.form() == RdbString.Form.LZF && length <= MAX_COMPRESSED_STRING) {
            int dataAt = reserveCompressed(length);
            int compressed = transcoder.recompress(source.expander(), buffer.array(), dataAt);
            // The source's copies serve badly where many entries change their size.
            if (compressed < 0 || compressed > source.storedLength() + source.storedLength() / 8 + 8) {
                compressed = lzf.compress(packed.array(), 0, length, buffer.array(), dataAt);
            }
            if (keepCompressed(dataAt, compressed, length)) {
                return;
            }
        }
        writeLength(length);
        buffer.write(packed.array(), 0, length);
    }

    /** Writes the string that is this number's decimal text. */
    public void writeInteger(long value) throws IOException {
        byte[] array = buffer.reserve(1 + Decimal.MAX_LENGTH);
        int at = buffer.size();
        if (value == (int) value) {
            int form = value == (byte) value ? 0 : value == (short) value ? 1 : 2;
            array[at] = (byte) (0xC0 | form);
            Endian.putIntLe(array, at + 1, (int) value);
            buffer.setSize(at + 1 + (1 << form));
        } else {
            buffer.setSize(Decimal.write(value, array, at + 1));
            array[at] = (byte) (buffer.size() - at - 1);
        }
    }

    /** Writes a stream ID as two length fields. */
    public void writeId(long millis, long sequence) throws IOException {
        writeLength(millis);
        writeLength(sequence);
    }

    /** Writes a stream ID as 16 big-endian bytes. */
    public void writeRawId(long millis, long sequence) throws IOException {
        writeLongBe(millis);
        writeLongBe(sequence);
    }

    /** Starts an aux field, whose value is to follow. */
    public RdbOutput beginAux(String name) throws IOException {
        writeByte(Opcode.AUX);
        writeString(name);
        return this;
    }

    /** Writes the two aux fields with which KeyDB, after a key, gives one of its members an expiry. */
    public void writeKeyDbExpiry(ByteView member, long expiresAtMillis) throws IOException {
        beginAux(FileRecord.KEYDB_MEMBER).writeString(member);
        beginAux(FileRecord.KEYDB_MEMBER_EXPIRY).writeInteger(expiresAtMillis);
    }

    /**
     * Writes a row of a hash with field expiries, in Redis's form or Valkey's. Redis stores one more than the distance
     * from the hash's earliest expiry, so that 0 can stand for none.
     */
    public void writeExpiringField(StoredType form, Elements row, long expiresAtMillis, long earliestMillis)
            throws IOException {
        if (form == StoredType.HASH_EXPIRING) {
            long distance = Math.min(expiresAtMillis, Limits.MAX_REDIS_FIELD_EXPIRY) - earliestMillis;
            writeLength(expiresAtMillis == KeyHeader.NO_EXPIRY ? 0 : distance + 1);
        }
        writeString(row.member());
        writeString(row.value());
        if (form == StoredType.VALKEY_HASH_EXPIRING) {
            writeLongLe(expiresAtMillis);
        }
    }

    /** Writes the next key's idle time and frequency, each unless it is -1. */
    public void writeAccessHints(long idleSeconds, int frequency) throws IOException {
        if (idleSeconds >= 0) {
            writeByte(Opcode.IDLE);
            writeLength(idleSeconds);
        }
        if (frequency >= 0) {
            writeByte(Opcode.FREQUENCY);
            writeByte(frequency);
        }
    }

    public void writeMetadata(List<KeyPrefix.Metadata> classes) throws IOException {
        writeByte(Opcode.KEY_METADATA);
        writeLength(classes.size());
        for (KeyPrefix.Metadata metadata : classes) {
            writeIntLe(metadata.classSpec());
            buffer.write(metadata.stored().toByteArray());
        }
    }

    /** Copies the unread value as the input stored it. */
    public void copy(ValueReader value) throws IOException {
        if (hasWideLengths) {
            value.copyTo(buffer);
        } else {
            value.copyWithNarrowLengthsTo(buffer);
        }
    }

    /** Copies the stream's current field, which is not a node. */
    public void copy(StreamField field, StreamDecoder in) throws IOException {
        switch (field.wire()) {
            case COUNT, LENGTH -> writeLength(in.number());
            case TIME -> writeLongLe(in.number());
            case LENGTH_ID -> writeId(in.millis(), in.sequence());
            case RAW_ID -> writeRawId(in.millis(), in.sequence());
            case STRING -> writeString(in.string());
            case LISTPACK, NONE -> throw new IllegalArgumentException(field.name());
        }
    }

    private boolean writeCompressed(byte[] bytes, int offset, int length) throws IOException {
        if (lzf == null || length > MAX_COMPRESSED_STRING) {
            return false;
        }
        int dataAt = reserveCompressed(length);
        return keepCompressed(dataAt, lzf.compress(bytes, offset, length, buffer.array(), dataAt), length);
    }

    /** Returns where in the buffer to compress to: after room for the longest header that the result can need. */
    private int reserveCompressed(int length) throws IOException {
        int headerRoom = 1 + 2 * (length < 1 << 6 ? 1 : length < 1 << 14 ? 2 : 5);
        buffer.reserve(headerRoom + Lzf.maxCompressedLength(length));
        return buffer.size() + headerRoom;
    }

    /** Puts a header on the compressed data, unless it saves too little. */
    private boolean keepCompressed(int dataAt, int compressed, int length) {
        if (compressed > length - MIN_SAVING) {
            return false;
        }
        byte[] array = buffer.array();
        array[buffer.size()] = (byte) 0xC3;
        int headerEnd = putLength(array, putLength(array, buffer.size() + 1, compressed), length);
        if (headerEnd < dataAt) {
            System.arraycopy(array, dataAt, array, headerEnd, compressed);
        }
        buffer.setSize(headerEnd + compressed);
        return true;
    }

    private static int putLength(byte[] array, int at, long length) {
        if (length >>> 6 == 0) {
            array[at] = (byte) length;
            return at + 1;
        }
        if (length >>> 14 == 0) {
            array[at] = (byte) (0x40 | (length >> 8));
            array[at + 1] = (byte) length;
            return at + 2;
        }
        if (length >>> 32 == 0) {
            array[at] = (byte) 0x80;
            Endian.putIntBe(array, at + 1, (int) length);
            return at + 5;
        }
        array[at] = (byte) 0x81;
        Endian.putLongBe(array, at + 1, length);
        return at + MAX_LENGTH_SIZE;
    }
}
