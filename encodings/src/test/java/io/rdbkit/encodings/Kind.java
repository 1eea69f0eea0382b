package io.rdbkit.encodings;

/** The two kinds of list, so that one test runs on both. */
enum Kind {
    ZIPLIST("redis-6.2"),
    LISTPACK("redis-7.0");

    final String server;

    Kind(String server) {
        this.server = server;
    }

    PackedList withCapacity(int byteCount) {
        return this == ZIPLIST ? Ziplist.withCapacity(byteCount) : Listpack.withCapacity(byteCount);
    }

    PackedList from(byte[] bytes) {
        return this == ZIPLIST ? Ziplist.from(bytes) : Listpack.from(bytes);
    }

    EntryCursor cursor() {
        return this == ZIPLIST ? new ZiplistCursor() : new ListpackCursor();
    }

    PackedList of(Object... values) {
        PackedList list = withCapacity(0);
        for (Object value : values) {
            list.addLast(value instanceof PackedValue packed ? packed : PackedValue.of(value.toString()));
        }
        return list;
    }
}
