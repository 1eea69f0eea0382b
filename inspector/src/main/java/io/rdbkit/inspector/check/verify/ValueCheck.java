package io.rdbkit.inspector.check.verify;

import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.spill.RepeatFinder;
import io.rdbkit.inspector.VerifyWarning;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.Layout;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;

/** Checks a value of any type that has a decoder. It belongs to one thread at a time. */
final class ValueCheck implements Closeable {
    /** Of any other collection it is not known whether elements may repeat, or what their order is. */
    private static final Set<ValueType> HAVE_OWN_RULES = EnumSet.of(
            ValueType.LIST, ValueType.SET, ValueType.SORTED_SET, ValueType.HASH, ValueType.ARRAY, ValueType.PATH_HASH);

    final LzfCheck lzf = new LzfCheck();
    private final HashGroups names;
    private final PackedCheck packed;
    private final RowCheck rows;
    private final StreamCheck streams;

    ValueCheck(KeyedHash hash, int memoryBytes) {
        names = new HashGroups(3, memoryBytes);
        RepeatFinder repeats = new RepeatFinder(hash, names);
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
        if (!HAVE_OWN_RULES.contains(record.type())) {
            hasElements = checkColumns(record);
        } else if (record.storedType().layout().packing() == Packing.NONE) {
            hasElements = rows.check(record, warnings);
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

    /** Checks that each element decodes, and returns whether there is any. */
    private boolean checkColumns(RecordDecoder record) throws IOException {
        boolean hasElements = false;
        for (Elements elements = record.elements(); elements.next(); hasElements = true) {
            if (elements.hasMember()) {
                lzf.check(elements.member());
            }
            if (elements.hasValue()) {
                lzf.check(elements.value());
            }
            if (elements.hasScore()) {
                double unused = elements.score(); // Its text is checked only on demand.
            }
        }
        return hasElements;
    }

    static void checkInlineTemplate(Elements elements, RecordDecoder record, Warnings warnings) {
        if (record.storedType().layout().lead() == Layout.Lead.INLINE_TEMPLATE && elements.hasUnsortedTemplate()) {
            warnOfTemplate(record, warnings);
        }
    }

    static void warnOfTemplate(RecordDecoder record, Warnings warnings) {
        warnings.add(
                VerifyWarning.Kind.WRONG_ORDER,
                "a hash template whose fields are out of order, which Redis 8.10 may refuse",
                record);
    }

    /** What must not repeat in a value of this type, as an error words it. */
    static String expectsDistinct(ValueType type) {
        return switch (type) {
            case HASH -> "each field once";
            case PATH_HASH -> "each path once, and each of its fields";
            case ARRAY -> "each index once";
            default -> "each member once";
        };
    }

    @Override
    public void close() throws IOException {
        names.close();
    }
}
