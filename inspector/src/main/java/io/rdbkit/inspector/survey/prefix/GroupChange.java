package io.rdbkit.inspector.survey.prefix;

import io.rdbkit.inspector.Growth;
import io.rdbkit.reader.Bytes;
import java.util.Comparator;
import java.util.List;

/** The totals of one prefix or type on both sides of a comparison. */
public record GroupChange(
        @Override Bytes name,
        @Override long keyCountBefore,
        @Override long keyCount,
        @Override long byteCountBefore,
        @Override long byteCount,
        @Override List<Growth.Change> children)
        implements Growth.Change {

    public static final Comparator<Growth.Change> LARGEST_FIRST = Comparator.<Growth.Change>comparingLong(
                    change -> -Math.abs(change.grownBytes()))
            .thenComparing(Growth.Change::name);
}
