package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.decode.Layout;
import io.rdbkit.reader.decode.NodeDecoder;
import io.rdbkit.reader.decode.NodeListener;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.Shape;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import java.io.OutputStream;
import java.util.EnumSet;
import java.util.Set;

/**
 * Hashes the commonest values as they lie in the file: a ziplist or a listpack as its entries in their order, and a value
 * that a conversion copies as its stored bytes. That takes a fraction of the time of hashing each element by itself.
 * Equal hashes still mean equal data, but unequal ones mean nothing, so this can only prove that nothing has changed.
 */
final class StoredOrder implements NodeListener {
    /** What {@link #walk} returns for a value that it has left unread. */
    static final long DECLINED = -2;

    private static final Set<StoredType> COPIED_ROWS =
            EnumSet.of(StoredType.LIST, StoredType.SET, StoredType.HASH, StoredType.ZSET);

    private final EntryHash hash;
    private final Digest digest;
    private final byte[] piece = new byte[4096];
    private int pieceLength;

    /** Hashes stored bytes in pieces of one size, so that it does not matter how they were read. */
    private final OutputStream pieces = new BulkOutputStream() {
        @Override
        public void write(byte[] bytes, int offset, int length) {
            for (int done = 0, count; done < length; done += count) {
                if (pieceLength == piece.length) {
                    hash.add(piece, 0, pieceLength);
                    pieceLength = 0;
                }
                count = Math.min(length - done, piece.length - pieceLength);
                System.arraycopy(bytes, offset + done, piece, pieceLength, count);
                pieceLength += count;
            }
        }
    };

    /** The offset of the key whose nodes were last {@linkplain #follow followed}. */
    private long followedOffset = -1;

    private long entryCount;

    StoredOrder(KeyedHash hash, Digest digest) {
        this.hash = new EntryHash(hash);
        this.digest = digest;
    }

    /** Takes in the key's nodes while another reads all of them, and returns false if it has none or is declined. */
    boolean follow(RecordDecoder key) {
        Layout layout = key.storedType().layout();
        if (layout.packing() == Packing.NONE
                || layout.shape() == Shape.STREAM
                || layout.usesTemplate()
                || key.value().mayHaveElementExpiries()) {
            return false;
        }
        followedOffset = key.offset();
        entryCount = 0;
        hash.begin(key.type().label().hashCode());
        key.value().showNodesTo(this);
        return true;
    }

    /** Makes one item of the key's value, and returns its size or {@link RecordWalk#NO_DATA}. */
    long walk(RecordDecoder key) throws IOException {
        if (followedOffset != key.offset() && follow(key)) {
            for (NodeDecoder nodes = key.value().nodes(); nodes.nextNode(); ) {
                // Each node comes to accept().
            }
        }
        long size = followedOffset == key.offset() ? entryCount : addStoredBytes(key);
        if (size == DECLINED) {
            return DECLINED;
        }
        if (size == 0 && key.type() != ValueType.STRING) {
            return RecordWalk.NO_DATA;
        }
        digest.addHashed(ItemKind.STORED_ORDER, hash.end());
        return size;
    }

    private long addStoredBytes(RecordDecoder key) throws IOException {
        boolean isString = key.storedType() == StoredType.STRING;
        if (!isString && (!COPIED_ROWS.contains(key.storedType()) || key.value().mayHaveElementExpiries())) {
            return DECLINED;
        }
        long size = isString ? 0 : key.value().peekLength();
        hash.begin(1L << Integer.SIZE | key.storedType().code());
        pieceLength = 0;
        key.copyValueTo(pieces);
        hash.add(piece, 0, pieceLength);
        return size;
    }

    @Override
    public void accept(NodeDecoder nodes) throws IOException {
        if (nodes.isPlainNode()) {
            addPlain(nodes.member());
            entryCount++;
        } else {
            entryCount += hash.add(nodes.node());
        }
    }

    private void addPlain(RdbString element) throws IOException {
        element.expand();
        if (element.isInMemory()) {
            hash.add(element.array(), element.offset(), (int) element.length());
        } else {
            hash.add(element.open(), element.length());
        }
    }
}
