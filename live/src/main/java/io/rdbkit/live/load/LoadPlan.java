package io.rdbkit.live.load;

import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;

/** What the preflight decided about the staged keys. As a filter, it accepts those that the server has a place for. */
final class LoadPlan implements KeyFilter {
    final Set<ValueType> lostTypes = EnumSet.noneOf(ValueType.class);
    boolean losesOtherDatabases;

    /** Each of these records is about a megabyte or more, so there are few. */
    final Set<Long> offsetsOfLargeKeys = new HashSet<>();

    @Override
    public boolean accepts(KeyHeader key) {
        return !(losesOtherDatabases && key.database() != 0) && !lostTypes.contains(key.type());
    }

    boolean isLarge(long offset) {
        return !offsetsOfLargeKeys.isEmpty() && offsetsOfLargeKeys.contains(offset);
    }
}
