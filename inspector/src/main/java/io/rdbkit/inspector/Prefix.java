package io.rdbkit.inspector;

import io.rdbkit.reader.Bytes;
import java.util.List;

/** The keys that start alike, once what looks like an id is read as {@code *}. Do not implement this interface. */
public interface Prefix {
    /**
     * With children, the start that they share, such as {@code user:}. Without, the whole name, such as {@code
     * user:*:cart}. The root's is empty.
     */
    Bytes pattern();

    /** How many keys there are. */
    long keyCount();

    /** What they cost. */
    long byteCount();

    /** The groups that these keys fall into, the largest first. They add up to this one. */
    List<Prefix> children();
}
