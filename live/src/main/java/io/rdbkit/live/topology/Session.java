package io.rdbkit.live.topology;

import io.rdbkit.live.wire.Endpoint;
import io.rdbkit.live.wire.Link;
import io.rdbkit.live.wire.Reply;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import redis.clients.jedis.util.JedisClusterCRC16;

/** Asks about keys wherever they are, following redirections. It connects to each node when it first needs it. */
public final class Session implements Closeable {
    /** How many keys to ask about at once. A server holds their replies until they have been read. */
    public static final int BATCH_SIZE = 128;

    /** A command's name and arguments. */
    public record Command(String name, List<Object> arguments) {
        public static Command of(String name, Object... arguments) {
            return new Command(name, List.of(arguments));
        }
    }

    /** Hears the replies for one key, by its index. Only the last reply may have large values. */
    public interface Listener {
        void accept(int index, List<Reply> replies) throws IOException;
    }

    private final Topology topology;
    private final Map<Endpoint, Link> links = new HashMap<>();

    public Session(Topology topology) {
        this.topology = topology;
    }

    public Duration timeout() {
        return topology.dialer().url().timeout();
    }

    public Link linkTo(Endpoint node) throws IOException {
        Link link = links.get(node);
        if (link == null) {
            link = topology.dialer().connect(node);
            links.put(node, link);
            // Reading should not make keys look used. Servers before 7.2 refuse, which does no harm.
            link.call("CLIENT", "NO-TOUCH", "ON");
        }
        return link;
    }

    /** Runs one command about a key. The reply may be an error, and may have large values. */
    public Reply call(int database, byte[] key, Command command) throws IOException {
        return callAll(database, key, List.of(command)).get(0);
    }

    /** Runs the same commands for each key of a batch, in one round trip. The listener must not use this session. */
    public void callForEach(
            int database, List<byte[]> keys, Function<byte[], List<Command>> commands, Listener listener)
            throws IOException {
        List<Link> routes = new ArrayList<>();
        for (byte[] key : keys) {
            Link link = linkTo(ownerOf(key));
            link.select(database);
            routes.add(link);
        }
        List<List<Command>> sent = keys.stream().map(commands).toList();
        for (int i = 0; i < keys.size(); i++) {
            for (Command command : sent.get(i)) {
                routes.get(i).send(command.name(), command.arguments().toArray());
            }
        }
        List<Integer> deferred = new ArrayList<>();
        for (int i = 0; i < keys.size(); i++) {
            List<Reply> replies = new ArrayList<>();
            while (replies.size() < sent.get(i).size()) {
                replies.add(routes.get(i).read(true));
            }
            if (replies.stream().anyMatch(this::asksForAnotherTry)) {
                deferred.add(i);
            } else {
                listener.accept(i, replies);
            }
        }
        for (int index : deferred) {
            listener.accept(index, callAll(database, keys.get(index), sent.get(index)));
        }
    }

    private List<Reply> callAll(int database, byte[] key, List<Command> commands) throws IOException {
        Backoff backoff = new Backoff(timeout());
        Endpoint node = ownerOf(key);
        boolean isAsking = false;
        while (true) {
            List<Reply> replies = callAt(linkTo(node), database, commands, isAsking);
            Reply refusal =
                    replies.stream().filter(this::asksForAnotherTry).findFirst().orElse(null);
            if (refusal == null) {
                return replies;
            }
            if (!backoff.allowsAnother()) {
                throw refusal.refusal("a read until the time-out");
            }
            Backoff.sleep(backoff.pauseMillis());
            node = topology.isRedirection(refusal) ? topology.follow(refusal, node) : ownerOf(key);
            isAsking = refusal.isError("ASK");
        }
    }

    private static List<Reply> callAt(Link link, int database, List<Command> commands, boolean isAsking)
            throws IOException {
        link.select(database);
        for (Command command : commands) {
            if (isAsking) {
                link.send("ASKING");
            }
            link.send(command.name(), command.arguments().toArray());
        }
        List<Reply> replies = new ArrayList<>();
        while (replies.size() < commands.size()) {
            if (isAsking) {
                link.read().orRefuse("ASKING");
            }
            replies.add(link.read(true));
        }
        return replies;
    }

    private boolean asksForAnotherTry(Reply reply) {
        return topology.isRedirection(reply) || Backoff.isTemporary(reply);
    }

    private Endpoint ownerOf(byte[] key) throws IOException {
        return topology.ownerOf(topology.isCluster() ? JedisClusterCRC16.getSlot(key) : 0);
    }

    @Override
    public void close() throws IOException {
        for (Link link : links.values()) {
            link.close();
        }
        links.clear();
    }
}
