package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.encodings.Crc64;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.scan.Batch;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One worker's records for one output, until their turn comes. */
final class PartBuffer {
    private static final int UNKNOWN = -1;

    final RdbOutput out;
    final int number;
    long keyCount;
    private final Parts parts;
    private @Nullable Part part;
    private final @Nullable Batch batch;
    private final OutputBuffer buffer;

    /**
     * The database that the buffer's first key needs. Only in its turn is it known whether the output has that one
     * selected already, and the output must not depend on where batches begin.
     */
    private int firstDatabase = UNKNOWN;

    private int database = UNKNOWN;
    private boolean hasChecksum;
    private long checksum;

    PartBuffer(Parts parts, int number, @Nullable Batch batch, int limit, Plan plan, @Nullable Lzf lzf) {
        this.parts = parts;
        this.number = number;
        this.batch = batch;
        buffer = new OutputBuffer(
                new BulkOutputStream() {
                    @Override
                    public void write(byte[] bytes, int offset, int length) throws IOException {
                        takeTurn().write(bytes, offset, length);
                    }
                },
                limit);
        out = new RdbOutput(buffer, lzf, plan.abilities.has(Feature.WIDE_LENGTHS));
    }

    /** Makes the next key land in this database. */
    void require(int wanted) throws IOException {
        if (wanted == database) {
            return;
        }
        if (database == UNKNOWN) {
            buffer.flush();
            firstDatabase = wanted;
            database = wanted;
        } else {
            select(wanted);
        }
    }

    void select(int wanted) throws IOException {
        out.writeByte(Opcode.SELECT_DATABASE);
        out.writeLength(wanted);
        database = wanted;
    }

    /** Works out the checksum while other workers run, so that the commit only has to combine it. */
    void seal() {
        hasChecksum = buffer.size() >= Part.SMALL_PIECE;
        checksum = hasChecksum ? Crc64.update(0, buffer.array(), 0, buffer.size()) : 0;
    }

    void commit() throws IOException {
        if (buffer.size() == 0 && database == UNKNOWN) {
            return;
        }
        Part output = takeTurn();
        output.keyCount += keyCount;
        keyCount = 0;
        if (hasChecksum) {
            output.write(buffer.array(), buffer.size(), checksum);
        } else {
            output.write(buffer.array(), 0, buffer.size());
        }
        buffer.setSize(0);
        hasChecksum = false;
        if (database != UNKNOWN) {
            output.database = database;
        }
        database = UNKNOWN;
    }

    private Part takeTurn() throws IOException {
        if (batch != null) {
            batch.awaitTurn();
        }
        if (part == null) {
            part = parts.get(number);
        }
        if (firstDatabase != UNKNOWN) {
            part.select(firstDatabase);
            firstDatabase = UNKNOWN;
        }
        return part;
    }
}
