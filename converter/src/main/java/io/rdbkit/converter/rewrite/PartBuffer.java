package io.rdbkit.converter.rewrite;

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
    private final Part part;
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

    PartBuffer(Part part, @Nullable Batch batch, int limit, Plan plan, @Nullable Lzf lzf) {
        this.part = part;
        this.batch = batch;
        buffer = new OutputBuffer(
                new BulkOutputStream() {
                    @Override
                    public void write(byte[] bytes, int offset, int length) throws IOException {
                        takeTurn();
                        part.write(bytes, offset, length);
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
        takeTurn();
        if (hasChecksum) {
            part.write(buffer.array(), buffer.size(), checksum);
        } else {
            part.write(buffer.array(), 0, buffer.size());
        }
        buffer.setSize(0);
        hasChecksum = false;
        if (database != UNKNOWN) {
            part.database = database;
        }
        database = UNKNOWN;
    }

    private void takeTurn() throws IOException {
        if (batch != null) {
            batch.awaitTurn();
        }
        if (firstDatabase != UNKNOWN) {
            part.select(firstDatabase);
            firstDatabase = UNKNOWN;
        }
    }
}
