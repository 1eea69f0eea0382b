package io.rdbkit.inspector.verify;

import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;

/** Checks a value of any type that has a decoder. It belongs to one thread at a time. */
final class ValueCheck implements Closeable {
    final LzfCheck lzf = new LzfCheck();
    private final HashGroups names;
    private final CollectionCheck collections;
    private final StreamCheck streams;

    ValueCheck(KeyedHash hash, int memoryBytes) {
        names = new HashGroups(3, memoryBytes);
        collections = new CollectionCheck(hash, names, lzf);
        streams = new StreamCheck(hash, names);
    }

    void check(RecordDecoder record, Warnings warnings) throws IOException {
        switch (record.storedType().layout().shape()) {
            case STRING -> lzf.checkStringValue(record.value());
            case STREAM -> streams.check(record, lzf, warnings);
            default -> collections.check(record, warnings);
        }
    }

    @Override
    public void close() throws IOException {
        names.close();
    }
}
