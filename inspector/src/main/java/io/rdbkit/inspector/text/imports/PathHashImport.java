package io.rdbkit.inspector.text.imports;

import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;

/** Drafts a path hash. */
final class PathHashImport {
    private final ElementInput element;
    private final RepeatFinder repeatedFields;
    private final RepeatFinder repeatedPaths;
    private final ByteString path;
    private final Section rows;

    PathHashImport(Workspace workspace, ElementInput element, RepeatFinder repeats) {
        this.element = element;
        repeatedFields = repeats;
        repeatedPaths = workspace.newRepeatFinder(RepeatFinder.SMALL);
        path = workspace.newString();
        rows = workspace.newSection();
    }

    void read(JsonInput in, Draft draft) throws IOException {
        in.expectArray("an array of paths");
        while (in.nextItem()) {
            Fields fields = new Fields(in, Field.PATH, Field.FIELDS);
            for (Field field; (field = fields.next()) != null; ) {
                if (field == Field.PATH) {
                    path.read(in);
                } else {
                    readRows(in);
                }
            }
            fields.require(Field.PATH, Field.FIELDS);
            repeatedPaths.add(path);
            path.writeTo(draft.body.add());
            rows.moveCountedTo(draft.body.out);
        }
        CollectionImport.refuseEmpty(draft.body.count, in);
        repeatedPaths.check(in, "path");
        draft.setCounted(StoredType.VALKEY_PATH_HASH);
    }

    private void readRows(JsonInput in) throws IOException {
        for (element.begin(ValueType.HASH, in); element.next(in); ) {
            element.refuseExpiry(in);
            repeatedFields.add(element.member);
            element.member.writeTo(rows.add());
            element.value.writeTo(rows.out);
        }
        CollectionImport.refuseEmpty(rows.count, in);
        repeatedFields.check(in, "field");
    }
}
