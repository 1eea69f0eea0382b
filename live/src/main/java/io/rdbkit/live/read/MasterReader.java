package io.rdbkit.live.read;

import io.rdbkit.converter.Target;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.live.ServerException;
import io.rdbkit.live.topology.NodeFacts;
import io.rdbkit.live.topology.Session;
import io.rdbkit.live.topology.Topology;
import io.rdbkit.live.wire.Endpoint;
import io.rdbkit.live.wire.Link;
import io.rdbkit.live.wire.Reply;
import io.rdbkit.live.wire.ServerUrl;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** Reads all that one master holds, in the best way that it allows. */
final class MasterReader {
    /** Where a search for the last database gives up. */
    private static final int MAX_DATABASES = 1 << 16;

    final Tally tally = new Tally();
    private final Topology topology;
    private final Endpoint master;
    private final NodeFacts facts;

    MasterReader(Topology topology, Endpoint master) {
        this.topology = topology;
        this.master = master;
        facts = topology.factsOf(master);
    }

    /** Writes the master's snapshot, and returns how it was read. After a scan, a key may be in it twice. */
    ReadNote readInto(OutputStream out) throws IOException {
        ServerUrl url = topology.dialer().url();
        noteMovingSlots();
        ReadNote way = !url.prefersScan() && replicate(out) ? ReadNote.READ_BY_REPLICATION : scan(out);
        noteMovingSlots();
        return way;
    }

    private boolean replicate(OutputStream out) throws IOException {
        try (Link link = topology.dialer().connect(master)) {
            if (!topology.dialer().url().prefersSync() && !replicatesFromMemory(link)) {
                return false;
            }
            try {
                return Replication.copySnapshot(
                        link, facts, topology.dialer().url().timeout(), out);
            } catch (ServerException e) {
                throw new ServerException(
                        e.getMessage() + " To read it without replication, add ?read=scan to its URL.");
            }
        }
    }

    /** Any other server saves over its snapshot file, which may be the user's only copy of an earlier state. */
    private boolean replicatesFromMemory(Link link) throws IOException {
        Reply setting = link.call("CONFIG", "GET", "repl-diskless-sync");
        if (setting.isError()) {
            return false;
        }
        boolean isDiskless =
                setting.items().size() == 2 && setting.item(1).text().equals("yes");
        if (!isDiskless) {
            tally.note(ReadNote.SNAPSHOT_FILE_SPARED, topology.dialer().url().toString());
        }
        return isDiskless;
    }

    private void noteMovingSlots() throws IOException {
        if (topology.isCluster()) {
            try (Link link = topology.dialer().connect(master)) {
                tally.note(ReadNote.SLOTS_MOVING, topology.isMovingSlots(link) ? 1 : 0);
            }
        }
    }

    private ReadNote scan(OutputStream out) throws IOException {
        try (Session session = new Session(topology)) {
            Link link = session.linkTo(master);
            Target target = facts.target()
                    .orElseThrow(
                            () -> link.peer()
                                    .failure(
                                            "does not say which release it is, which a scan needs. Allow INFO, or allow SYNC and add ?read=sync to its URL."));
            try (SnapshotBuilder snapshot = new SnapshotBuilder(target, out);
                    KeyReader keys = new KeyReader(topology, session, snapshot, tally)) {
                snapshot.addOrigin(facts.release().orElseThrow(), topology.nowMillis());
                keys.readLibraries(link);
                for (int database : databases()) {
                    scanDatabase(link, database, keys);
                }
                snapshot.finish();
                tally.note(ReadNote.UNREADABLE_MODULE_AUX, facts.hasModulesWithAux() ? 1 : 0);
                return keys.mayDump() ? ReadNote.READ_BY_SCAN : ReadNote.READ_BY_PLAIN_COMMANDS;
            }
        }
    }

    private List<Integer> databases() throws IOException {
        if (facts.usedDatabases().isPresent()) {
            return facts.usedDatabases().get();
        }
        List<Integer> databases = new ArrayList<>(List.of(0));
        try (Link link = topology.dialer().connect(master)) {
            while (databases.size() < MAX_DATABASES) {
                Reply selected = link.call("SELECT", databases.size());
                if (selected.isError()) {
                    tally.note(
                            ReadNote.UNREADABLE_DATABASES, selected.isError("NOPERM") && !topology.isCluster() ? 1 : 0);
                    break;
                }
                databases.add(databases.size());
            }
        }
        return databases;
    }

    private void scanDatabase(Link link, int database, KeyReader keys) throws IOException {
        ScanCursor cursor = new ScanCursor(topology.dialer().url().timeout());
        do {
            link.select(database);
            Reply reply = link.call("SCAN", cursor, "COUNT", Session.BATCH_SIZE);
            List<byte[]> names = new ArrayList<>();
            for (Reply name : cursor.advance(
                            reply.orRefuse("SCAN, which is the way to read unless the URL has ?read=sync"))
                    .items()) {
                names.add(name.bytes());
            }
            keys.read(database, names);
        } while (cursor.hasMore());
    }
}
