package io.rdbkit.reader.decode;

import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.IntsetCursor;
import io.rdbkit.encodings.ListpackCursor;
import io.rdbkit.encodings.ZiplistCursor;
import io.rdbkit.encodings.ZipmapCursor;

/** The structure inside a packed string. */
public enum Packing {
    NONE("string", 0),
    ZIPLIST("ziplist", 11),
    LISTPACK("listpack", 7),
    ZIPMAP("zipmap", 2),
    INTSET("intset", 8);

    private final String label;
    private final int emptySize;

    Packing(String label, int emptySize) {
        this.label = label;
        this.emptySize = emptySize;
    }

    public String label() {
        return label;
    }

    /** The size of the structure when it has no entries. */
    public int emptySize() {
        return emptySize;
    }

    public EntryCursor newCursor() {
        return switch (this) {
            case ZIPLIST -> new ZiplistCursor();
            case LISTPACK -> new ListpackCursor();
            case ZIPMAP -> new ZipmapCursor();
            case INTSET -> new IntsetCursor();
            case NONE -> throw new IllegalStateException("not a packed value");
        };
    }
}
