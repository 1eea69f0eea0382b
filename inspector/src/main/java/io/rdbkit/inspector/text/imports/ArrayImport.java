package io.rdbkit.inspector.text.imports;

import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;

/** Drafts a sparse array. Every value is stored as a string, of which a server makes a number where it can. */
final class ArrayImport {
    private static final int STRING_TAG = 0;

    private final ByteString string;
    private final RepeatFinder repeats;

    ArrayImport(ByteString string, RepeatFinder repeats) {
        this.string = string;
        this.repeats = repeats;
    }

    void read(JsonInput in, Draft draft) throws IOException {
        Fields fields = new Fields(in, Field.ELEMENTS, Field.INSERT_INDEX);
        long insertIndex = 0;
        for (Field field; (field = fields.next()) != null; ) {
            if (field == Field.ELEMENTS) {
                readElements(in, draft.body);
            } else {
                insertIndex = Numbers.unsigned(in);
            }
        }
        fields.require(Field.ELEMENTS);
        draft.setCounted(StoredType.ARRAY);
        draft.lead.out.writeLength(fields.has(Field.INSERT_INDEX) ? 1 : 0);
        if (fields.has(Field.INSERT_INDEX)) {
            draft.lead.out.writeLength(insertIndex);
        }
    }

    private void readElements(JsonInput in, Section rows) throws IOException {
        in.expectArray("an array of pairs");
        while (in.nextItem()) {
            in.expectArray("a pair of an index and a value");
            in.nextOfPair();
            long index = Numbers.unsigned(in);
            string.set(Long.toUnsignedString(index), in);
            repeats.add(string);
            in.nextOfPair();
            string.read(in);
            in.endPair();
            rows.add().writeLength(index);
            rows.out.writeLength(STRING_TAG);
            string.writeTo(rows.out);
        }
        CollectionImport.refuseEmpty(rows.count, in);
        repeats.check(in, "index");
    }
}
