package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.spill.Entries;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.spill.NameLog;
import java.io.IOException;

/** Logs each summary, and gives the {@link Join} an entry for it. */
final class JoinSummariser extends Summariser {
    private final Join join;
    private final NameLog.Writer names;
    private final Entries entries = new Entries(Join.WIDTH);

    JoinSummariser(View view, Join join, KeyedHash hash, NameLog.Writer names) {
        super(view, hash, false);
        this.join = join;
        this.names = names;
    }

    /** Each generation of a stream has an entry of its own, since the other side may lack the later ones. */
    @Override
    void add(byte[] name, int from, int length, long scope, long namespace, int generations, int flags)
            throws IOException {
        long position = names.add(name, from, length, numbers);
        for (int generation = 1; generation <= generations; generation++) {
            hash.begin().add((namespace << 8) | generation).add(scope);
            hash.add(name, from, length).end();
            int at = entries.append();
            long[] entry = entries.array();
            entry[at] = hash.high();
            entry[at + 1] = hash.low();
            entry[at + Join.DIGEST] = digest.high(generation);
            entry[at + Join.DIGEST + 1] = digest.low(generation);
            entry[at + Join.PLACE] = (position << Join.FLAG_BITS) | flags | (generation == 1 ? 0 : Join.OPTIONAL);
            entry[at + Join.EXPIRY] = numbers[RecordSummary.EXPIRY];
        }
    }

    @Override
    public void commit() throws IOException {
        entries.addToEach(Join.PLACE, names.commit() << Join.FLAG_BITS);
        join.addAll(entries);
        entries.clear();
    }
}
