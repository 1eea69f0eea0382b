package io.rdbkit.converter.reshape;

import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.rewrite.Router;
import io.rdbkit.reader.KeyHeader;
import java.util.Optional;

/** Which part each key goes to. Several threads use it at once. */
public interface Division {
    /** The number of the key's part, or {@link Router#NO_PART} after counting a loss. */
    int partOf(KeyHeader key, Losses losses);

    /** How many parts there are whatever the keys, or 0 if a part starts with its first key. */
    int fixedCount();

    /** A part's file name, without an extension. */
    String nameOf(int part);

    /** A part's slots as ranges, if the division is by slot. */
    Optional<String> slotsOf(int part);
}
