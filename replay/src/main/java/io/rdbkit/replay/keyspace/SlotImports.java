package io.rdbkit.replay.keyspace;

import io.rdbkit.replay.value.Slice;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The slots that a node of Valkey is still receiving from another, by the name of each job. */
public final class SlotImports {
    private final List<Slice> stored = new ArrayList<>();
    private final Map<Slice, BitSet> logged = new HashMap<>();

    /** The bodies of the snapshot's records for the jobs that have not ended since. */
    public List<Slice> stored() {
        return stored;
    }

    public void begin(Slice job, BitSet slots) {
        logged.put(job.copy(), slots);
    }

    /** A body starts with a byte of length and the name, which is 40 random digits and so is not compressed. */
    public void end(Slice job) {
        logged.remove(job);
        stored.removeIf(body -> body.size() > job.size()
                && body.at(0) == job.size()
                && body.from(1).before(job.size()).equals(job));
    }

    /** The slots of the jobs that began in the log and did not end there. */
    public BitSet unfinishedSlots() {
        BitSet slots = new BitSet();
        logged.values().forEach(slots::or);
        return slots;
    }
}
