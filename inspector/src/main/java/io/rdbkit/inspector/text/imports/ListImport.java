package io.rdbkit.inspector.text.imports;

import io.rdbkit.encodings.internal.ListpackWriter;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;

/** Drafts a list in nodes of the size that a server gives them. */
final class ListImport {
    private static final int MAX_NODE_BYTES = 8192;

    /** The most that an entry's tag and back length, and the end mark, add. */
    private static final int ENTRY_OVERHEAD = 9;

    private static final int PLAIN_NODE = 1;
    private static final int PACKED_NODE = 2;

    private final ByteString element;
    private final ListpackWriter node = new ListpackWriter();

    ListImport(ByteString element) {
        this.element = element;
    }

    void read(JsonInput in, Draft draft) throws IOException {
        in.expectArray("an array of elements");
        node.start();
        while (in.nextItem()) {
            element.read(in);
            if (node.size() + element.length() + ENTRY_OVERHEAD > MAX_NODE_BYTES) {
                endNode(draft.body);
            }
            if (element.spool.isInMemory()) {
                node.add(element.spool.array(), 0, element.spool.size());
            } else {
                draft.body.add().writeLength(PLAIN_NODE);
                element.writeTo(draft.body.out);
            }
        }
        endNode(draft.body);
        CollectionImport.refuseEmpty(draft.body.count, in);
        draft.setCounted(StoredType.LIST_QUICKLIST_2);
    }

    private void endNode(Section nodes) throws IOException {
        if (node.count() > 0) {
            node.finish();
            nodes.add().writeLength(PACKED_NODE);
            nodes.out.writeString(node);
            node.start();
        }
    }
}
