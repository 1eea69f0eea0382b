package io.rdbkit.inspector;

import io.rdbkit.converter.Remark;
import java.util.List;

/** The totals of a comparison. Do not implement this interface. */
public interface DiffReport {
    /** Whether both inputs hold the same data. */
    default boolean isEqual() {
        return added() + removed() + changed() == 0;
    }

    /** How many keys of the first input were compared. */
    long keysBefore();

    /** How many keys of the second input were compared. */
    long keysAfter();

    /** How many keys and other things only the second input has. */
    long added();

    /** How many only the first has. */
    long removed();

    /** How many both have, but not alike. */
    long changed();

    /** Warnings of what was not compared, then notes on what was not explained. */
    List<Remark> remarks();
}
