package io.rdbkit.live.read;

import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.live.topology.Session;
import io.rdbkit.live.topology.Session.Command;
import io.rdbkit.live.topology.Topology;
import io.rdbkit.live.wire.Link;
import io.rdbkit.live.wire.Reply;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Reads named keys and function libraries into a snapshot: with {@code DUMP}, or where that is denied, plainly. */
public final class KeyReader implements Closeable {
    private final Session session;
    private final SnapshotBuilder snapshot;
    private final Tally tally;
    private final KeyExpiries expiries;
    private final PlainValues plain;
    private boolean mayDump = true;

    public KeyReader(Topology topology, Session session, SnapshotBuilder snapshot, Tally tally) {
        this.session = session;
        this.snapshot = snapshot;
        this.tally = tally;
        expiries =
                new KeyExpiries(topology, session, snapshot.abilities.target().isAtLeast(7, 0), tally);
        plain = new PlainValues(session, snapshot, tally);
    }

    /** Whether {@code DUMP} has not been denied. */
    boolean mayDump() {
        return mayDump;
    }

    /** Reads a batch of keys. Any that no longer exists is left out. */
    public void read(int database, List<byte[]> names) throws IOException {
        List<KeyExpiries.Key> keys = expiries.read(database, names);
        List<KeyExpiries.Key> undumped = mayDump ? dump(database, keys) : keys;
        for (KeyExpiries.Key key : undumped) {
            if (plain.read(database, key.name())) {
                snapshot.addKey(database, key.name(), key.expiresAtMillis());
            }
        }
    }

    /** Returns the keys for which it was denied. */
    private List<KeyExpiries.Key> dump(int database, List<KeyExpiries.Key> keys) throws IOException {
        List<KeyExpiries.Key> undumped = new ArrayList<>();
        List<byte[]> names = keys.stream().map(KeyExpiries.Key::name).toList();
        session.callForEach(database, names, name -> List.of(Command.of("DUMP", name)), (index, replies) -> {
            KeyExpiries.Key key = keys.get(index);
            Reply payload = replies.get(0);
            if (payload.deniesKey()) {
                tally.note(ReadNote.UNREADABLE_KEYS, 1);
            } else if (payload.isError()) {
                mayDump = false;
                undumped.add(key);
            } else if (!payload.isNil()) {
                add(database, key, payload);
            }
        });
        return undumped;
    }

    private void add(int database, KeyExpiries.Key key, Reply payload) throws IOException {
        try {
            snapshot.takePayload(payload.view());
            snapshot.addKey(database, key.name(), key.expiresAtMillis());
        } catch (RdbException e) {
            throw payload.peer()
                    .failure("answered DUMP of \"" + Bytes.of(key.name()).abbreviate(100)
                            + "\" with what cannot be read: " + e.getMessage());
        }
    }

    /** The code of a server's libraries by their names, unless it has no functions or this user may not list them. */
    public static Optional<Map<Bytes, Bytes>> librariesOf(Link server) throws IOException {
        Reply list = server.call("FUNCTION", "LIST", "WITHCODE");
        if (list.isError()) {
            return Optional.empty();
        }
        Map<Bytes, Bytes> libraries = new TreeMap<>();
        for (Reply library : list.items()) {
            libraries.put(
                    Bytes.of(library.field("library_name").bytes()),
                    Bytes.of(library.field("library_code").bytes()));
        }
        return Optional.of(libraries);
    }

    /** Adds a server's libraries to the snapshot. */
    void readLibraries(Link server) throws IOException {
        if (snapshot.abilities.has(Feature.FUNCTIONS)) {
            Optional<Map<Bytes, Bytes>> libraries = librariesOf(server);
            tally.note(ReadNote.UNREADABLE_FUNCTIONS, libraries.isEmpty() ? 1 : 0);
            for (Bytes code : libraries.orElse(Map.of()).values()) {
                snapshot.addLibrary(SnapshotBuilder.view(code.toByteArray()));
            }
        }
    }

    /** Whether every expiry so far was read to the millisecond. */
    public boolean hasExactExpiries() {
        return expiries.areExact();
    }

    @Override
    public void close() throws IOException {
        plain.close();
    }
}
