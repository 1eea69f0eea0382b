package io.rdbkit.inspector;

import io.rdbkit.converter.Target;

/** What the keys take on one of the servers that a {@link MemoryReport} compares. Do not implement this interface. */
public interface ServerEstimate {
    /** The release. */
    Target server();

    /** Totals of {@code MEMORY USAGE} by database, type and that server's encoding. */
    Keyspace keyspace();

    /** The {@code used_memory} of such a server once it has loaded the keys. For several inputs, the sum of as many. */
    long usedMemoryBytes();
}
