package io.rdbkit.inspector;

import io.rdbkit.converter.Remark;
import java.util.List;

/** The totals of a search. Do not implement this interface. */
public interface SearchReport {
    /** How many strings had a match. */
    long hitCount();

    /** Warnings of what was not searched in full. */
    List<Remark> remarks();
}
