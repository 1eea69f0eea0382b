package io.rdbkit.inspector.survey.model;

import io.rdbkit.inspector.KeyTotals;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.decode.Limits;
import java.util.Collection;

/** What one server needs besides its keys: its own structures, and the tables that index the keys and the expiries. */
public final class KeyspaceCost {
    /** The keys of each slot, followed by its keys that expire. They are only counted for a cluster. */
    private final long[] slots;

    /** All servers of an estimate have the same settings, so any of them may be given. */
    public KeyspaceCost(ServerModel anyServer) {
        slots = new long[anyServer.isCluster ? 2 * Limits.SLOT_COUNT : 0];
    }

    public void add(KeyHeader key) {
        if (slots.length > 0) {
            int slot = key.slot();
            slots[2 * slot]++;
            slots[2 * slot + 1] += key.expiresAtMillis() == KeyHeader.NO_EXPIRY ? 0 : 1;
        }
    }

    public void addAll(KeyspaceCost other) {
        for (int i = 0; i < slots.length; i++) {
            slots[i] += other.slots[i];
        }
    }

    /** The bytes, for a server whose databases have these totals. */
    public long byteCount(ServerModel server, Collection<KeyTotals> databases) {
        Generation generation = server.generation;
        double bytes = (double) (generation.emptyBytes + (server.isCluster ? generation.clusterBytes : 0));
        if (server.isCluster && server.isAtLeast(Generation.VALKEY_8_0)) {
            // From Redis 7.4 and Valkey 8.0 on, each slot has its own two tables.
            for (int i = 0; i < slots.length; i++) {
                bytes += slots[i] == 0 ? 0 : server.slotTableHead(i % 2 == 1) + server.keyspaceTable(slots[i]);
            }
        } else {
            for (KeyTotals keys : databases) {
                bytes += server.keyspaceTable(keys.keyCount()) + server.keyspaceTable(keys.expiringKeyCount());
            }
        }
        return Math.round(bytes);
    }
}
