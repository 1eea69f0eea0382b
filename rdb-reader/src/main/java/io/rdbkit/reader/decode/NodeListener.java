package io.rdbkit.reader.decode;

import java.io.IOException;

/** Sees each node of a packed value or a list as it is read, and may walk it. The node is then expanded only once. */
public interface NodeListener {
    /** The decoder has just read {@link NodeDecoder#node()}, or a plain node. */
    void accept(NodeDecoder nodes) throws IOException;
}
