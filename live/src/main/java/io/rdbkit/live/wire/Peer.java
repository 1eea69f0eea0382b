package io.rdbkit.live.wire;

import io.rdbkit.live.ServerException;
import io.rdbkit.reader.Bytes;

/** The server at the other end of one connection, as messages name and quote it. */
public final class Peer {
    private static final int MAX_QUOTED_BYTES = 300;

    private final String name;
    private final Credentials credentials;

    /** Whether any reply has come, which rules out a mistake about TLS. */
    boolean hasAnswered;

    Peer(String name, Credentials credentials) {
        this.name = name;
        this.credentials = credentials;
    }

    /** The failure whose message is this server's name followed by {@code what}. */
    public ServerException failure(String what) {
        return new ServerException(name + " " + what);
    }

    /** The failure for a reply that no server would give. */
    public ServerException nonsense(String expected, String found) {
        return failure("does not answer as Redis does: expected " + expected + ", found " + found
                + ". Check that the address is a Redis or Valkey server's.");
    }

    /** The server's words in quotes, cut short, without the password, and safe in a terminal. */
    public String quote(String words) {
        return '"' + Bytes.of(credentials.hiddenIn(words)).abbreviate(MAX_QUOTED_BYTES) + '"';
    }

    @Override
    public String toString() {
        return name;
    }
}
