package io.rdbkit.converter.spill;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.buffer.SpillFile;
import io.rdbkit.reader.scan.Batch;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/**
 * Names, each with a few numbers, kept so that an entry that holds only a hash can be named later without reading its
 * file again. Positions rise in the order in which names are added. Past a megabyte they go to a temporary file.
 */
public final class NameLog implements Closeable {
    private static final int MEMORY_LIMIT = 1 << 20;

    /** A name that was read back. */
    public static final class Named {
        private final Bytes name;
        private final long[] numbers;

        private Named(Bytes name, long[] numbers) {
            this.name = name;
            this.numbers = numbers;
        }

        public Bytes name() {
            return name;
        }

        public long number(int index) {
            return numbers[index];
        }
    }

    /** Gathers one worker's names until its commit. */
    public final class Writer {
        private final OutputBuffer pending;
        private long byteCount;

        private Writer(OutputStream overflow) {
            pending = new OutputBuffer(overflow, MEMORY_LIMIT);
        }

        /** Adds a name, and returns its position less what {@link #commit()} will return. */
        public long add(byte[] name, int offset, int length, long[] numbers) throws IOException {
            byte[] array = pending.reserve(maxHeaderSize);
            int at = pending.size();
            int end = putVarying(length, array, at);
            for (int i = 0; i < numberCount; i++) {
                end = putVarying(numbers[i], array, end);
            }
            pending.setSize(end);
            pending.write(name, offset, length);
            long position = byteCount;
            byteCount += (long) end - at + length;
            return position;
        }

        /** Moves the names to the log, and returns the position of the first. */
        public long commit() throws IOException {
            pending.flush();
            long start = size() - byteCount;
            byteCount = 0;
            return start;
        }
    }

    private final SpillFile file = new SpillFile();
    private final OutputBuffer buffer = new OutputBuffer(file, MEMORY_LIMIT);
    private final int numberCount;
    private final int maxHeaderSize;

    public NameLog(int numberCount) {
        this.numberCount = numberCount;
        maxHeaderSize = 10 * (1 + numberCount);
    }

    /** A writer for a worker of a parallel scan. */
    public Writer newWriter(Batch batch) {
        return new Writer(batch.inTurn(buffer));
    }

    /** A writer that has the log to itself until its commit. */
    public Writer newWriter() {
        return new Writer(buffer);
    }

    /** The position that the next name to be committed gets. */
    public long size() {
        return file.size() + buffer.size();
    }

    /** Reads a name that has been committed. */
    public Named read(long position) throws IOException {
        ByteArrayInputStream header = new ByteArrayInputStream(read(position, maxHeaderSize));
        int available = header.available();
        int length = (int) readVarying(header);
        long[] numbers = new long[numberCount];
        for (int i = 0; i < numberCount; i++) {
            numbers[i] = readVarying(header);
        }
        return new Named(Bytes.of(read(position + available - header.available(), length)), numbers);
    }

    private byte[] read(long position, int length) throws IOException {
        if (file.size() == 0) {
            return Arrays.copyOfRange(buffer.array(), (int) position, (int) position + length);
        }
        buffer.flush();
        return file.open(position, Math.min(file.size(), position + length)).readNBytes(length);
    }

    /** Seven bits a byte, lowest first, of one more than the number: -1 is a common one, and takes one byte. */
    private static int putVarying(long number, byte[] array, int start) {
        int at = start;
        long rest = number + 1;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            array[at++] = (byte) (rest | 0x80);
        }
        array[at] = (byte) rest;
        return at + 1;
    }

    private static long readVarying(ByteArrayInputStream in) {
        long number = 0;
        for (int shift = 0, next = 0x80; next >= 0x80; shift += 7) {
            next = in.read();
            number |= (next & 0x7FL) << shift;
        }
        return number - 1;
    }

    @Override
    public void close() throws IOException {
        buffer.setSize(0);
        file.close();
    }
}
