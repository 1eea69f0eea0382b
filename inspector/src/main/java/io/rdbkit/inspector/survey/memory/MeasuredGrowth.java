package io.rdbkit.inspector.survey.memory;

import io.rdbkit.inspector.Growth;
import io.rdbkit.inspector.KeyTotals;
import io.rdbkit.inspector.ServerEstimate;
import io.rdbkit.inspector.survey.prefix.GroupChange;
import io.rdbkit.inspector.survey.prefix.PrefixTree;
import io.rdbkit.inspector.survey.tally.Counter;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ValueType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The growth between two estimates. */
record MeasuredGrowth(
        @Override Optional<Instant> since,
        @Override long usedMemoryBytesBefore,
        @Override List<Change> types,
        @Override Change prefixes)
        implements Growth {

    static Growth of(Optional<Instant> since, ServerEstimate before, ServerEstimate now, PrefixTree bothSides) {
        List<Change> types = new ArrayList<>();
        for (ValueType type : ValueType.values()) {
            KeyTotals older = before.keyspace().byType().getOrDefault(type, new Counter());
            KeyTotals newer = now.keyspace().byType().getOrDefault(type, new Counter());
            if (older.keyCount() + newer.keyCount() > 0) {
                types.add(new GroupChange(
                        Bytes.of(type.label()),
                        older.keyCount(),
                        newer.keyCount(),
                        older.byteCount(),
                        newer.byteCount(),
                        List.of()));
            }
        }
        types.sort(GroupChange.LARGEST_FIRST);
        return new MeasuredGrowth(since, before.usedMemoryBytes(), List.copyOf(types), bothSides.finishComparison());
    }
}
