package io.rdbkit.live.load;

import io.rdbkit.live.OnExisting;
import io.rdbkit.live.topology.Session;
import io.rdbkit.live.wire.Endpoint;
import io.rdbkit.live.wire.Link;
import io.rdbkit.live.wire.Reply;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Asks which of the staged keys the server has, unless their database is empty. That also tries the access rules. */
final class ExistingKeys {
    private static final int BATCH_SIZE = 2048;
    private static final int MAX_BATCH_BYTES = 1 << 20;

    private record Placed(Endpoint owner, long size) {}

    private final LoadContext load;
    private final Session session;
    private final MemoryNeeds memory;
    private final List<byte[]> names = new ArrayList<>();
    private final List<Placed> places = new ArrayList<>();
    private long batchBytes;
    private int database = -1;
    private boolean mustAsk;

    ExistingKeys(LoadContext load, Session session, MemoryNeeds memory) {
        this.load = load;
        this.session = session;
        this.memory = memory;
    }

    void add(RecordDecoder key, Endpoint owner, long size) throws IOException {
        if (key.database() != database) {
            finish();
            database = key.database();
            mustAsk = load.intake().isLimitedToSomeKeys || !isEmpty();
        }
        if (mustAsk) {
            names.add(key.key().toBytes().toByteArray());
            places.add(new Placed(owner, size));
            batchBytes += key.key().length();
            if (names.size() == BATCH_SIZE || batchBytes > MAX_BATCH_BYTES) {
                finish();
            }
        }
    }

    /** A key of a slot that is moving may be on a master that has no slot yet, so a cluster must also be at rest. */
    private boolean isEmpty() throws IOException {
        for (Endpoint master : load.topology().masters()) {
            Link link = session.linkTo(master);
            link.select(database);
            Reply size = link.call("DBSIZE");
            if (size.isError() || size.number() > 0 || load.topology().isMovingSlots(link)) {
                return false;
            }
        }
        return true;
    }

    /** Asks about the keys that are waiting. */
    void finish() throws IOException {
        session.callForEach(database, names, name -> List.of(Session.Command.of("EXISTS", name)), (index, replies) -> {
            Reply reply = replies.get(0);
            if (reply.deniesKey() || (reply.isError() && load.options().onExisting() == OnExisting.STOP)) {
                throw reply.refusal(
                        "to say whether it has \"" + Bytes.of(names.get(index)).abbreviate(100) + "\"");
            }
            if (!reply.isError() && reply.number() > 0) {
                load.account().addExisting(database, names.get(index));
                memory.addExisting(places.get(index).owner, places.get(index).size);
            }
        });
        names.clear();
        places.clear();
        batchBytes = 0;
    }
}
