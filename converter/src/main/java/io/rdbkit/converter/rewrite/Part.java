package io.rdbkit.converter.rewrite;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.encodings.Crc64;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Opcode;
import java.io.IOException;
import java.io.OutputStream;

/** One output snapshot: its header, checksum and selected database. It takes whole records, in order. */
final class Part {
    /** Smaller pieces are gathered, so that a split into many parts makes few system calls. */
    static final int SMALL_PIECE = 16 * 1024;

    private final OutputBuffer out;
    private long checksum;
    private long size;
    private boolean abandoned;

    /** The database that the next key would land in, or -1 before the first. */
    int database = -1;

    long keyCount;

    Part(OutputStream out, int version, int bufferSize) throws IOException {
        this.out = new OutputBuffer(out, bufferSize);
        byte[] magic = FileHeader.magic(version).getBytes(US_ASCII);
        write(magic, 0, magic.length);
    }

    void write(byte[] bytes, int offset, int length) throws IOException {
        checksum = Crc64.update(checksum, bytes, offset, length);
        writeUnsummed(bytes, offset, length);
    }

    /** Writes a piece whose own checksum another thread has worked out. */
    void write(byte[] bytes, int length, long pieceChecksum) throws IOException {
        checksum = Crc64.combine(checksum, pieceChecksum, length);
        writeUnsummed(bytes, 0, length);
    }

    void select(int wanted) throws IOException {
        if (wanted != database) {
            database = wanted;
            OutputBuffer record = new OutputBuffer(OutputStream.nullOutputStream(), SMALL_PIECE);
            record.write(Opcode.SELECT_DATABASE);
            new RdbOutput(record, null, true).writeLength(wanted);
            write(record.array(), 0, record.size());
        }
    }

    /** Stops writing for good, so that the output never gets an end. Sizes are still counted. */
    void abandon() {
        abandoned = true;
    }

    void writeEnd() throws IOException {
        byte[] end = new byte[9];
        end[0] = (byte) Opcode.END;
        Endian.putLongLe(end, 1, Crc64.update(checksum, end, 0, 1));
        writeUnsummed(end, 0, end.length);
    }

    /** Writes bytes that the checksum has covered already, or that follow it. */
    void writeUnsummed(byte[] bytes, int offset, int length) throws IOException {
        size += length;
        if (!abandoned) {
            out.write(bytes, offset, length);
        }
    }

    void flush() throws IOException {
        if (!abandoned) {
            out.flush();
        }
    }

    long size() {
        return size;
    }
}
