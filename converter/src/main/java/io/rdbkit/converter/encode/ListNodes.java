package io.rdbkit.converter.encode;

import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.encodings.internal.EntryWriter;
import io.rdbkit.encodings.internal.ListpackFormat;
import io.rdbkit.encodings.internal.ListpackWriter;
import io.rdbkit.reader.ByteView;
import java.io.IOException;

/** Cuts a list's elements into nodes where a server would. Listpack nodes start with their kind; ziplists do not. */
public final class ListNodes {
    private static final int MAX_NODE_BYTES = 8192;

    /** The most that an entry's tag and back length, and the end mark, add to its text. */
    private static final int ENTRY_OVERHEAD = 9;

    private static final int PLAIN_NODE = 1;
    private static final int PACKED_NODE = 2;

    private final EntryWriter node;
    private final Section nodes;
    private final boolean hasKinds;

    public ListNodes(EntryWriter node, Section nodes) {
        this.node = node;
        this.nodes = nodes;
        hasKinds = node instanceof ListpackWriter;
    }

    /** Starts a run of elements, which {@link #endNode} ends. */
    public void start() {
        node.start();
    }

    public void add(EntryCursor entry) throws IOException {
        if (entry.isInteger()) {
            makeRoom(Decimal.length(entry.integer()));
            node.addInteger(entry.integer());
        } else {
            add(entry.array(), entry.dataOffset(), entry.dataLength());
        }
    }

    void add(ByteView element) throws IOException {
        if (element.isInMemory()) {
            add(element.array(), element.offset(), (int) element.length());
        } else {
            endNode();
            beginPlainNode().writeString(element);
        }
    }

    /** An element of a size on whose back length servers disagree goes into a plain node, which has none. */
    public void add(byte[] bytes, int offset, int length) throws IOException {
        makeRoom(length);
        if (hasKinds && ListpackFormat.isDisputedString(length)) {
            beginPlainNode().writeString(bytes, offset, length);
        } else {
            node.add(bytes, offset, length);
        }
    }

    private void makeRoom(int length) throws IOException {
        if (length > MAX_NODE_BYTES - ENTRY_OVERHEAD - node.size()) {
            endNode();
        }
    }

    /** Writes the elements that wait, if there are any. */
    public void endNode() throws IOException {
        if (node.count() > 0) {
            node.finish();
            beginPackedNode().writeString(node);
            node.start();
        }
    }

    /** Returns where to write a whole packed node, as a string. */
    public RdbOutput beginPackedNode() throws IOException {
        return beginNode(PACKED_NODE);
    }

    /** Returns where to write one bare element, which only a list of listpacks can hold. */
    public RdbOutput beginPlainNode() throws IOException {
        return beginNode(PLAIN_NODE);
    }

    private RdbOutput beginNode(int kind) throws IOException {
        RdbOutput out = nodes.add();
        if (hasKinds) {
            out.writeLength(kind);
        }
        return out;
    }
}
