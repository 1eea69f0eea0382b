package io.rdbkit.reader.scan;

import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.io.OutputStream;

/**
 * A run of whole records in an array. A record too large for that is a batch of its own, which is read straight from
 * the file once every earlier batch has been committed.
 */
public final class Batch {
    final RecordDecoder decoder;
    private final Turns turns;

    byte[] array = {};
    int length;
    long fileOffset;
    long checksum;
    long sequence;
    boolean streamed;

    boolean plainStrings;
    int keyCount;
    int expiredKeyCount;

    Batch(RecordDecoder decoder, Turns turns) {
        this.decoder = decoder;
        this.turns = turns;
    }

    /**
     * Waits until every earlier batch has been committed. The worker then has what commits share to itself, so it can
     * write out a result that is too large to keep until its own commit.
     */
    public void awaitTurn() throws IOException {
        turns.await(sequence);
    }

    /** A stream that passes writes on to {@code out} in this batch's turn: the overflow for a worker's buffer. */
    public OutputStream inTurn(OutputStream out) {
        return new BulkOutputStream() {

            @Override
            public void write(byte[] bytes, int offset, int count) throws IOException {
                awaitTurn();
                out.write(bytes, offset, count);
            }
        };
    }

    /** Whether every record is a string key with at most an expiry, which any server loads as it is. */
    public boolean isPlainStrings() {
        return plainStrings;
    }

    /** The bytes of a batch of {@linkplain #isPlainStrings() plain strings}, valid until its commit ends. */
    public byte[] array() {
        return array;
    }

    public int length() {
        return length;
    }

    /** The CRC-64 of those bytes alone. */
    public long checksum() {
        return checksum;
    }

    /** How many keys a batch of plain strings has. */
    public int keyCount() {
        return keyCount;
    }

    /** How many of those had expired when the scan began. */
    public int expiredKeyCount() {
        return expiredKeyCount;
    }
}
