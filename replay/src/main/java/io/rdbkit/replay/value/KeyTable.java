package io.rdbkit.replay.value;

/** A database's held keys. It has most of a replay's memory, so it puts up with less waste than a value does. */
public final class KeyTable extends NameTable {
    public KeyTable() {}

    /** Makes the index large enough for this many more keys, which saves building it again as they come. */
    public void expect(int count) {
        if (size() < count) {
            rebuildIndex(size() + count);
        }
    }

    @Override
    int liveBytesForEachFreed() {
        return 7;
    }
}
