package io.rdbkit.inspector.text.imports;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;

/** Drafts the value of a line of any type. */
final class ValueImport {
    private static final int MEMBER_MEMORY_BYTES = 2 << 20;

    private final Draft draft;
    private final ByteString body;
    private final ListImport lists;
    private final CollectionImport collections;
    private final ArrayImport arrays;
    private final PathHashImport pathHashes;
    private final StreamImport streams;

    ValueImport(Workspace workspace, Draft draft, Draft scratch) {
        this.draft = draft;
        body = new ByteString(draft.body.spool);
        ElementInput element = new ElementInput(workspace);
        RepeatFinder repeats = workspace.newRepeatFinder(MEMBER_MEMORY_BYTES);
        lists = new ListImport(element.value);
        collections = new CollectionImport(workspace, element, repeats, scratch);
        arrays = new ArrayImport(element.value, repeats);
        pathHashes = new PathHashImport(workspace, element, repeats);
        streams = new StreamImport(workspace, element, scratch);
    }

    /** Whether the type has a case in {@link #read}. Any other is given as it is stored. */
    static boolean hasOwnForm(ValueType type) {
        return switch (type) {
            case STRING, JSON, LIST, SET, SORTED_SET, HASH, STREAM, ARRAY, PATH_HASH -> true;
            default -> false;
        };
    }

    void read(LineType line, JsonInput in) throws IOException {
        draft.clear();
        ValueType type = line.keyType();
        if (type == null) {
            readRecordBody(line, in);
            return;
        }
        switch (type) {
            case STRING -> readString(StoredType.STRING, in);
            case JSON -> readString(StoredType.DRAGONFLY_JSON, in);
            case LIST -> lists.read(in, draft);
            case SET, SORTED_SET, HASH -> collections.read(type, in, draft);
            case STREAM -> streams.read(in, draft);
            case ARRAY -> arrays.read(in, draft);
            case PATH_HASH -> pathHashes.read(in, draft);
            default -> body.read(in);
        }
    }

    private void readRecordBody(LineType line, JsonInput in) throws IOException {
        if (line.isOpaque()) {
            body.read(in);
        } else {
            readString(StoredType.STRING, in);
        }
    }

    /** A string too long for memory is not compressed, and so stays where it was read to. */
    private void readString(StoredType type, JsonInput in) throws IOException {
        body.read(in);
        draft.setType(type);
        if (type == StoredType.DRAGONFLY_JSON && !isOneDocument(body.spool.open())) {
            throw in.error("a string that holds one JSON document", "other text");
        }
        if (body.spool.isInMemory()) {
            body.writeTo(draft.lead.out);
            draft.body.clear();
        } else {
            draft.lead.out.writeLength(body.length());
        }
    }

    private static boolean isOneDocument(InputStream text) throws IOException {
        try (JsonParser document = JsonInput.FACTORY.createParser(new InputStreamReader(text, UTF_8))) {
            return document.nextToken() != null && document.skipChildren().nextToken() == null;
        } catch (JsonProcessingException e) {
            return false;
        }
    }
}
