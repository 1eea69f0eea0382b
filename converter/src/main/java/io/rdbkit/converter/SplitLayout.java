package io.rdbkit.converter;

import io.rdbkit.converter.reshape.ClusterNodes;
import io.rdbkit.converter.reshape.DatabaseDivision;
import io.rdbkit.converter.reshape.Division;
import io.rdbkit.converter.reshape.SlotDivision;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;

/**
 * How a {@link Splitter} divides keys: by cluster slot, in which a hash tag counts, or by database. A split by slot is
 * for a cluster, so keys outside database 0 are a {@linkplain LossKind#DATABASES loss}. Immutable.
 */
public final class SplitLayout {
    final Division division;

    private SplitLayout(Division division) {
        this.division = division;
    }

    /**
     * Parts {@code shard-0.rdb} and on, with the slots that {@code redis-cli --cluster create} gives this many masters.
     *
     * @throws UsageException if that would leave a part without a slot
     */
    public static SplitLayout shards(int count) {
        return new SplitLayout(SlotDivision.evenly(count));
    }

    /**
     * Parts {@code shard-0.rdb} and on, one for each set of slots. Keys in a slot that none has are a
     * {@linkplain LossKind#UNOWNED_SLOTS loss}.
     *
     * @throws UsageException if a set is empty, or two share a slot
     */
    public static SplitLayout slots(List<BitSet> parts) {
        return new SplitLayout(SlotDivision.numbered(parts));
    }

    /**
     * A part for each master that has slots, named by its address, such as {@code 10.0.0.5-6379.rdb}.
     *
     * @param nodes a {@code nodes.conf}, or the output of {@code CLUSTER NODES}
     * @throws UsageException if it is neither; the message gives the line
     */
    public static SplitLayout clusterNodes(Source nodes) throws IOException {
        return new SplitLayout(ClusterNodes.read(nodes));
    }

    /** A part for each database that has keys, such as {@code db-3.rdb}. The keys stay in that database. */
    public static SplitLayout databases() {
        return new SplitLayout(new DatabaseDivision());
    }
}
