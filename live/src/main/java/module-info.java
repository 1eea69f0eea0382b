import org.jspecify.annotations.NullMarked;

/** Loads a snapshot into a running server or cluster, and reads one from it. No other module opens a socket. */
@NullMarked
@SuppressWarnings("requires-automatic") // Jedis has a module name but no descriptor.
module io.rdbkit.live {
    requires static transitive org.jspecify;
    requires transitive io.rdbkit.inspector;
    requires redis.clients.jedis;

    exports io.rdbkit.live;
}
