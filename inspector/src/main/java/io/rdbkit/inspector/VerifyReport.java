package io.rdbkit.inspector;

import io.rdbkit.reader.Ending;
import java.util.List;
import java.util.Optional;

/** What a verification found. Do not implement this interface. */
public interface VerifyReport {
    /** How many errors went to the listener. The snapshot is sound if there were none. */
    long errorCount();

    /** How many keys were read. */
    long keyCount();

    /** What is sound but worth knowing, in the order of its first place in the file. */
    List<VerifyWarning> warnings();

    /** The checksum's state and what follows it, unless an error hid them. */
    Optional<Ending> ending();
}
