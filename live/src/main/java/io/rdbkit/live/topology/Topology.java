package io.rdbkit.live.topology;

import io.rdbkit.live.ServerException;
import io.rdbkit.live.wire.Dialer;
import io.rdbkit.live.wire.Endpoint;
import io.rdbkit.live.wire.Link;
import io.rdbkit.live.wire.Reply;
import io.rdbkit.reader.decode.Limits;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The masters behind a URL, and the slots of each. A server that is no cluster counts as one master with every slot.
 * No connection stays open, since a server may close one that is idle while a large file is being converted.
 */
public final class Topology {
    private static final int MAX_MASTERS = 1000;
    private static final Pattern REDIRECTION = Pattern.compile("(MOVED|ASK) (\\d{1,5}) (\\S*):(\\d{1,5})");

    private final Dialer dialer;
    private final Map<Endpoint, NodeFacts> masters = new LinkedHashMap<>();
    private final @Nullable Endpoint[] owners = new Endpoint[Limits.SLOT_COUNT];

    /** The node that each address in a redirection stands for. */
    private final Map<Endpoint, Endpoint> redirectionTargets = new ConcurrentHashMap<>();

    private final boolean isCluster;
    private final long clockOffsetMillis;

    public Topology(Dialer dialer) throws IOException {
        this.dialer = dialer;
        Endpoint seed = dialer.url().endpoint();
        try (Link link = dialer.connect(seed)) {
            NodeFacts facts = NodeFacts.ask(link);
            Reply slots = facts.mode().equals("standalone") ? null : link.call("CLUSTER", "SLOTS");
            isCluster = slots != null && (facts.mode().equals("cluster") || !slots.isError());
            if (slots != null && isCluster) {
                readSlots(slots.orRefuse("CLUSTER SLOTS, which tells where a cluster's keys are"), seed);
            } else {
                masters.put(seed, facts);
                Arrays.fill(owners, seed);
            }
        }
        clockOffsetMillis = masters.values().stream()
                .mapToLong(NodeFacts::clockOffsetMillis)
                .max()
                .orElse(0);
    }

    private void readSlots(Reply slots, Endpoint asked) throws IOException {
        for (Reply range : slots.items()) {
            long first = range.item(0).number();
            long last = range.item(1).number();
            if (first < 0 || first > last || last >= owners.length || masters.size() > MAX_MASTERS) {
                throw slots.peer().nonsense("a cluster's slots", first + "-" + last);
            }
            Endpoint master = endpointOf(range.item(2), asked);
            Arrays.fill(owners, (int) first, (int) last + 1, master);
            if (!masters.containsKey(master)) {
                try (Link link = dialer.connect(master)) {
                    masters.put(master, NodeFacts.ask(link));
                }
            }
        }
        if (masters.isEmpty()) {
            throw slots.peer().failure("is a node of a cluster with no slots. Create the cluster first.");
        }
    }

    /** A node is an address, a port, an ID and perhaps more fields. A certificate names a host rather than an address. */
    private Endpoint endpointOf(Reply node, Endpoint asked) throws ServerException {
        long port = node.item(1).number();
        if (port < 1 || port > 65535) {
            throw node.peer().nonsense("a node's port", Long.toString(port));
        }
        Endpoint announced = resolve(node.item(0).isNil() ? "" : node.item(0).text(), (int) port, asked);
        Reply hostName = node.items().size() > 3 ? node.item(3).fields().get("hostname") : null;
        Endpoint chosen = hostName != null && !hostName.text().isEmpty() && dialer.checksHostNames()
                ? new Endpoint(hostName.text(), (int) port)
                : announced;
        redirectionTargets.put(announced, chosen);
        return chosen;
    }

    /** A node that does not know its own address is on the host that was asked. */
    private static Endpoint resolve(String host, int port, Endpoint asked) {
        if (!host.isEmpty() && !host.equals("?")) {
            return new Endpoint(host.replaceAll("^\\[|]$", ""), port);
        }
        return asked.isSocketFile() ? asked : new Endpoint(asked.host(), port);
    }

    public Dialer dialer() {
        return dialer;
    }

    public boolean isCluster() {
        return isCluster;
    }

    /** The masters that had slots at the start. */
    public Set<Endpoint> masters() {
        return masters.keySet();
    }

    public NodeFacts factsOf(Endpoint master) {
        return Objects.requireNonNull(masters.get(master));
    }

    /** The time by the clock of the server that is furthest ahead, which decides what has expired. */
    public long nowMillis() {
        return System.currentTimeMillis() + clockOffsetMillis;
    }

    public Endpoint ownerOf(int slot) throws ServerException {
        Endpoint owner = owners[slot];
        if (owner == null) {
            throw new ServerException(dialer.url() + " is a cluster in which no master has slot " + slot
                    + ". Assign every slot, or choose keys with --slots.");
        }
        return owner;
    }

    public BitSet slotsOf(Endpoint master) {
        BitSet slots = new BitSet();
        for (int slot = 0; slot < owners.length; slot++) {
            slots.set(slot, master.equals(owners[slot]));
        }
        return slots;
    }

    /** Whether the masters' slots are as they were in an earlier view. */
    public boolean hasSlotsOf(Topology earlier) {
        return Arrays.equals(owners, earlier.owners);
    }

    /** Whether a node is sending or receiving a slot, as far as this user may see. It lists such a slot with an arrow. */
    public boolean isMovingSlots(Link node) throws IOException {
        if (!isCluster) {
            return false;
        }
        Reply nodes = node.call("CLUSTER", "NODES");
        return !nodes.isError() && (nodes.text().contains("->-") || nodes.text().contains("-<-"));
    }

    /** Whether this is a cluster's answer that a key is elsewhere. */
    public boolean isRedirection(Reply reply) {
        return isCluster && reply.isError("MOVED", "ASK");
    }

    /** Returns the node that a redirection points to, which must be one that the cluster lists, and notes a move. */
    public synchronized Endpoint follow(Reply redirection, Endpoint from) throws IOException {
        Matcher parts = REDIRECTION.matcher(redirection.errorText());
        if (!parts.matches() || Integer.parseInt(parts.group(2)) >= owners.length) {
            throw redirection
                    .peer()
                    .nonsense("a slot and an address", redirection.peer().quote(redirection.errorText()));
        }
        Endpoint named = resolve(parts.group(3), Integer.parseInt(parts.group(4)), from);
        Endpoint target = redirectionTargets.get(named);
        if (target == null) {
            target = findNode(named, from, redirection);
            redirectionTargets.put(named, target);
        }
        if (redirection.isError("MOVED")) {
            owners[Integer.parseInt(parts.group(2))] = target;
        }
        return target;
    }

    /** Looks for a new master. One that is receiving its first slot is listed only by {@code CLUSTER NODES}. */
    private Endpoint findNode(Endpoint named, Endpoint from, Reply redirection) throws IOException {
        try (Link link = dialer.connect(from)) {
            for (String line : link.call("CLUSTER", "NODES")
                    .orRefuse("CLUSTER NODES")
                    .text()
                    .split("\n", -1)) {
                // The second word is such as 10.0.0.5:6379@16379,host.example,shard-id=...
                String[] words = line.split(" ", -1);
                List<String> address = List.of((words.length < 2 ? "" : words[1]).split("[@,]", -1));
                String hostName = address.size() > 2 && !address.get(2).contains("=") ? address.get(2) : "";
                boolean isOnHost = address.get(0).equals(named.host() + ":" + named.port())
                        || (address.get(0).endsWith(":" + named.port())
                                && (hostName.equals(named.host()) || from.host().equals(named.host())));
                if (isOnHost && named.port() > 0) {
                    return dialer.checksHostNames() && !hostName.isEmpty()
                            ? new Endpoint(hostName, named.port())
                            : named;
                }
            }
        }
        throw redirection.peer().failure("redirects to " + named + ", which is no node of its cluster.");
    }
}
