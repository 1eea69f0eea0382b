package io.rdbkit.live.load;

import io.rdbkit.live.LoadOptions;
import io.rdbkit.live.LoadStoppedException.Reason;
import io.rdbkit.live.OnExisting;
import io.rdbkit.live.ServerException;
import io.rdbkit.live.topology.Topology;
import io.rdbkit.live.wire.Endpoint;
import io.rdbkit.reader.KeyHeader;

/** What the steps of one load share. */
record LoadContext(LoadOptions options, Topology topology, Intake intake, StagedSnapshot staged, LoadAccount account) {
    Endpoint ownerOf(KeyHeader key) throws ServerException {
        return topology.ownerOf(slotOf(key));
    }

    /** Outside a cluster every key counts as in slot 0, which saves working it out. */
    int slotOf(KeyHeader key) {
        return topology.isCluster() ? key.slot() : 0;
    }

    boolean isStoppedByExisting() {
        return options.onExisting() == OnExisting.STOP
                && (account.existingKeyCount > 0 || !account.existingLibraries.isEmpty());
    }

    void checkSignal() throws Stop {
        if (options.stopSignal().getAsBoolean()) {
            throw new Stop(Reason.SIGNAL, "the load was interrupted.");
        }
    }

    String serverName() {
        return topology.dialer().url().toString();
    }
}
