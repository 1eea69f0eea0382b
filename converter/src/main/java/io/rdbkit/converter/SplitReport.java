package io.rdbkit.converter;

import java.util.List;
import java.util.Optional;

/** What a split did, or what a dry run would do. Do not implement this interface. */
public interface SplitReport {
    /** One of the snapshots that a split writes. Do not implement this interface. */
    interface Part {
        /** Its name in the folder. */
        String fileName();

        /** Its cluster slots, such as {@code 0-5460,7000}, unless the split is by database. */
        Optional<String> slots();

        /** The database of its keys. */
        int database();

        /** How many keys it holds. */
        long keyCount();

        /** Its size, before any file compression. */
        long byteCount();
    }

    /** The sums, losses and remarks of all parts together. */
    ConversionReport total();

    /** The parts, in the layout's order. */
    List<Part> parts();
}
