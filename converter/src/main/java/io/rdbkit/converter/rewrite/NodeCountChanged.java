package io.rdbkit.converter.rewrite;

import java.io.IOException;

/** Ends a conversion that {@linkplain Conversion#trustNodeCounts trusted} a list's count, which has to start again. */
public final class NodeCountChanged extends IOException {
    private static final long serialVersionUID = 1;

    NodeCountChanged() {
        super("a list has another number of nodes than was written");
    }
}
