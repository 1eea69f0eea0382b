package io.rdbkit.replay.keyspace;

import static io.rdbkit.reader.KeyHeader.NO_EXPIRY;

import io.rdbkit.replay.value.Slice;

/** The bytes that a database keeps for a held key: a tag, a body, and eight bytes of expiry if the tag's top bit is set. */
final class Cell {
    /** The body is a short string. */
    static final byte STRING = 0;

    /** The body is a small value, with some room to grow. */
    static final byte PACKED = 1;

    /** The body starts with the four-byte place of an object in the database's list. */
    static final byte LISTED = 2;

    private static final int HAS_EXPIRY = 0x80;

    private Cell() {}

    static int size(int bodySize, boolean hasRoomForExpiry) {
        return 1 + bodySize + (hasRoomForExpiry ? Long.BYTES : 0);
    }

    /** Fills a cell of that {@link #size} but for its body, which it returns. */
    static Slice start(Slice cell, byte tag, boolean hasRoomForExpiry, long expiresAtMillis) {
        cell.array()[cell.offset()] = (byte) (tag | (hasRoomForExpiry ? HAS_EXPIRY : 0));
        if (hasRoomForExpiry) {
            setExpiry(cell, expiresAtMillis);
        }
        return body(cell);
    }

    static byte tag(Slice cell) {
        return (byte) (cell.at(0) & (HAS_EXPIRY - 1));
    }

    static void setTag(Slice cell, byte tag) {
        cell.array()[cell.offset()] = (byte) (tag | (cell.at(0) & HAS_EXPIRY));
    }

    static Slice body(Slice cell) {
        return new Slice(cell.array(), cell.offset() + 1, cell.size() - size(0, hasRoomForExpiry(cell)));
    }

    static boolean hasRoomForExpiry(Slice cell) {
        return cell.at(0) < 0;
    }

    static long expiry(Slice cell) {
        return hasRoomForExpiry(cell) ? cell.from(cell.size() - Long.BYTES).getLongLe() : NO_EXPIRY;
    }

    static void setExpiry(Slice cell, long expiresAtMillis) {
        cell.from(cell.size() - Long.BYTES).putLongLe(expiresAtMillis);
    }
}
