package io.rdbkit.live.read;

import io.rdbkit.converter.report.Tally;
import io.rdbkit.live.topology.NodeFacts;
import io.rdbkit.live.topology.Session;
import io.rdbkit.live.topology.Session.Command;
import io.rdbkit.live.topology.Topology;
import io.rdbkit.live.wire.Reply;
import io.rdbkit.reader.KeyHeader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds when keys expire, to the millisecond. A server before Redis 7.0 tells only how long a key has left. That is
 * asked between two readings of its clock, and is exact when both fall in the same millisecond.
 */
final class KeyExpiries {
    /** A key that exists. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Key(byte[] name, long expiresAtMillis) {}

    private static final int NO_SUCH_KEY = -2;
    private static final int MAX_TRIES = 10;

    private final Topology topology;
    private final Session session;
    private final Tally tally;
    private boolean tellsTimes;
    private boolean areExact = true;

    KeyExpiries(Topology topology, Session session, boolean tellsTimes, Tally tally) {
        this.topology = topology;
        this.session = session;
        this.tellsTimes = tellsTimes;
        this.tally = tally;
    }

    boolean areExact() {
        return areExact;
    }

    /** The keys among these that exist and may be read. */
    List<Key> read(int database, List<byte[]> names) throws IOException {
        List<Key> keys = new ArrayList<>();
        List<byte[]> unsettled = new ArrayList<>();
        String command = tellsTimes ? "PEXPIRETIME" : "PTTL";
        session.callForEach(database, names, name -> List.of(Command.of(command, name)), (index, replies) -> {
            Reply reply = replies.get(0);
            if (reply.deniesKey()) {
                tally.note(ReadNote.UNREADABLE_KEYS, 1);
            } else if (reply.isError() || (command.equals("PTTL") && reply.number() >= 0)) {
                tellsTimes = false;
                unsettled.add(names.get(index));
            } else if (reply.number() != NO_SUCH_KEY) {
                keys.add(new Key(names.get(index), Math.max(reply.number(), KeyHeader.NO_EXPIRY)));
            }
        });
        List<byte[]> left = unsettled;
        for (int tries = 1; !left.isEmpty(); tries++) {
            left = readBetweenTimes(database, left, tries == MAX_TRIES, keys);
        }
        return keys;
    }

    /** Adds the keys that it settles, and returns the others. */
    private List<byte[]> readBetweenTimes(int database, List<byte[]> names, boolean isLastTry, List<Key> keys)
            throws IOException {
        List<byte[]> unsettled = new ArrayList<>();
        Command time = Command.of("TIME");
        session.callForEach(
                database, names, name -> List.of(time, Command.of("PTTL", name), time), (index, replies) -> {
                    long millisLeft = replies.get(1).orRefuse("PTTL").number();
                    boolean hasClock = !replies.get(0).isError();
                    long now = hasClock ? NodeFacts.millisOf(replies.get(0)) : topology.nowMillis();
                    boolean isExact = millisLeft < 0 || (hasClock && now == NodeFacts.millisOf(replies.get(2)));
                    if (!isExact && hasClock && !isLastTry) {
                        unsettled.add(names.get(index));
                    } else if (millisLeft != NO_SUCH_KEY) {
                        areExact &= isExact;
                        tally.note(ReadNote.INEXACT_EXPIRIES, isExact ? 0 : 1);
                        keys.add(new Key(names.get(index), millisLeft < 0 ? KeyHeader.NO_EXPIRY : now + millisLeft));
                    }
                });
        return unsettled;
    }
}
