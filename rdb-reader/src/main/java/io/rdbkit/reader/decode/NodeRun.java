package io.rdbkit.reader.decode;

import io.rdbkit.reader.buffer.Spool;
import java.io.Closeable;
import java.io.IOException;

/** Some consecutive nodes of a list, copied out of the file so that another thread can decode them. */
public final class NodeRun implements Closeable {
    private final StoredType type;
    private final Templates templates;
    private final RdbInput in;
    final Spool stored = new Spool();
    long fileOffset;
    long nodeCount;

    NodeRun(StoredType type, Templates templates, RdbInput file) {
        this.type = type;
        this.templates = templates;
        in = new RdbInput(file.context);
    }

    /** Starts on the nodes afresh. One that expands to more than this is an error. */
    public NodeDecoder open(long maxExpandedBytes) throws IOException {
        if (stored.isInMemory()) {
            in.pointAt(stored.array(), 0, stored.size(), fileOffset);
        } else {
            in.pointAt(stored.open(), fileOffset);
        }
        in.limitExpandedLength(maxExpandedBytes);
        NodeDecoder nodes = new NodeDecoder(type, templates);
        nodes.begin(in, nodeCount);
        return nodes;
    }

    /** Whether no node was so large that the run went to a temporary file. */
    public boolean isInMemory() {
        return stored.isInMemory();
    }

    /** Empties the run, and leaves it ready for more. */
    @Override
    public void close() throws IOException {
        nodeCount = 0;
        try (stored) {
            in.closeSpools();
        }
    }
}
