package io.rdbkit.inspector.verify;

import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.inspector.VerifyWarning;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;

/** Checks a value of any type that has a decoder. It belongs to one thread at a time. */
final class ValueCheck implements Closeable {
    final LzfCheck lzf = new LzfCheck();
    private final HashGroups names;
    private final PackedCheck packed;
    private final RowCheck rows;
    private final StreamCheck streams;

    ValueCheck(KeyedHash hash, int memoryBytes) {
        names = new HashGroups(3, memoryBytes);
        FirstRepeat repeats = new FirstRepeat(hash, names);
        packed = new PackedCheck(repeats);
        rows = new RowCheck(repeats, lzf);
        streams = new StreamCheck(hash, names);
    }

    void check(RecordDecoder record, Warnings warnings) throws IOException {
        switch (record.storedType().layout().shape()) {
            case STRING -> lzf.checkStringValue(record.value());
            case STREAM -> streams.check(record, lzf, warnings);
            default -> checkCollection(record, warnings);
        }
    }

    private void checkCollection(RecordDecoder record, Warnings warnings) throws IOException {
        boolean hasElements;
        if (record.storedType().layout().packing() == Packing.NONE) {
            hasElements = rows.check(record);
        } else if (record.type() == ValueType.LIST) {
            hasElements = NodeCheck.checkList(record, lzf, warnings);
        } else {
            hasElements = packed.check(record, warnings);
        }
        if (!hasElements) {
            warnings.add(
                    VerifyWarning.Kind.EMPTY_COLLECTIONS,
                    "a collection with no elements, which newer servers skip and some older ones crash on",
                    record);
        }
    }

    @Override
    public void close() throws IOException {
        names.close();
    }
}
