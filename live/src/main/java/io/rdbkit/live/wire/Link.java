package io.rdbkit.live.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.live.ServerException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import redis.clients.jedis.ClientSetInfoConfig;
import redis.clients.jedis.Connection;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.util.RedisInputStream;

/** One authenticated connection. It never connects again: after a failure it can only be closed. */
public final class Link implements Closeable {
    private final Peer peer;
    private final TimedSocket socket;
    private final ReplyReader replies;
    private final Client client;
    private int database;

    Link(Peer peer, TimedSocket socket) {
        this.peer = peer;
        this.socket = socket;
        replies = new ReplyReader(peer, socket);
        client = new Client(socket.output);
    }

    public Peer peer() {
        return peer;
    }

    void authenticate(Credentials credentials) throws IOException {
        if (credentials.password == null || credentials.isOnDemand) {
            // A user who may not run PING hears NOPERM, which shows just as well that no password is wanted.
            Reply pong = call("PING");
            if (pong.isError("DENIED")) {
                throw pong.refusal("the connection");
            }
            if (!pong.isError("NOAUTH")) {
                return;
            }
            if (credentials.password == null) {
                throw peer.failure("needs a password: " + peer.quote(pong.errorText()) + ". Set "
                        + Credentials.DEFAULT_VARIABLE + ", or add ?password-file=FILE to its URL.");
            }
        }
        try {
            run(() -> client.logIn(credentials));
        } catch (ServerException e) {
            String password = String.valueOf(credentials.password);
            throw password.equals(password.strip())
                    ? e
                    : new ServerException(e.getMessage() + " The password starts or ends with a space. Is that meant?");
        }
    }

    /** Sends a command and reads its reply, which may be an error. An argument is bytes, or else its text. */
    public Reply call(String command, Object... arguments) throws IOException {
        send(command, arguments);
        return read();
    }

    /** Adds a command to those that go out when a reply is next read, if not before. */
    public void send(String command, Object... arguments) throws IOException {
        byte[][] encoded = new byte[arguments.length][];
        for (int i = 0; i < encoded.length; i++) {
            encoded[i] = arguments[i] instanceof byte[] bytes
                    ? bytes
                    : arguments[i].toString().getBytes(UTF_8);
        }
        run(() -> client.send(command, encoded));
    }

    public Reply read() throws IOException {
        return read(false);
    }

    /** With {@code hasValues}, the reply's strings may be of any size, and are valid until the next with a large one. */
    public Reply read(boolean hasValues) throws IOException {
        client.flushSent();
        return replies.read(hasValues);
    }

    /** Switches to a database, unless it is selected already. No reply may be outstanding. */
    public void select(int wanted) throws IOException {
        if (wanted != database) {
            call("SELECT", wanted).orRefuse("database " + wanted);
            database = wanted;
        }
    }

    /** The socket, unbuffered, for a caller that encodes its own commands and does not also {@link #send}. */
    public OutputStream output() {
        return socket.output;
    }

    /** Waits for the next byte, with the whole time-out, and leaves it unread. */
    public int peek() throws IOException {
        client.flushSent();
        socket.restartClock();
        return replies.peek();
    }

    /** For what replication sends outside the protocol. */
    public String readLine() throws IOException {
        return replies.readLine();
    }

    /** Reads at least one byte, likewise. */
    public int readSome(byte[] target, int offset, int length) throws IOException {
        return replies.readSome(target, offset, length);
    }

    /** Takes the failure of this package out of the one that Jedis wraps it in. */
    private void run(Runnable step) throws IOException {
        try {
            step.run();
        } catch (JedisConnectionException e) {
            throw e.getCause() instanceof IOException cause ? cause : peer.failure("dropped the connection.");
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
        replies.close();
    }

    /** Jedis on this link's socket, with this link's reader of replies. */
    private final class Client extends Connection {
        private boolean hasUnflushed;

        Client(OutputStream out) {
            super(() -> new SendingSocket(out));
        }

        void logIn(Credentials credentials) {
            initializeFromClientConfig(DefaultJedisClientConfig.builder()
                    .user(credentials.user)
                    .password(credentials.password)
                    .clientSetInfoConfig(ClientSetInfoConfig.DISABLED)
                    .build());
        }

        void send(String command, byte[][] arguments) {
            hasUnflushed = true;
            sendCommand(() -> command.getBytes(UTF_8), arguments);
        }

        void flushSent() throws IOException {
            if (hasUnflushed) {
                hasUnflushed = false;
                run(this::flush);
            }
        }

        /** Jedis reads only the reply to its {@code AUTH}. */
        @Override
        protected Object protocolRead(RedisInputStream unused) {
            try {
                return replies.read(false).orRefuse("the user or password").bytes();
            } catch (IOException e) {
                throw new JedisConnectionException(e);
            }
        }
    }

    /** The socket as Jedis sees it: always connected, so that Jedis never connects again, and with nothing to read. */
    private static final class SendingSocket extends Socket {
        private final OutputStream out;

        SendingSocket(OutputStream out) {
            this.out = out;
        }

        @Override
        public InputStream getInputStream() {
            return InputStream.nullInputStream();
        }

        @Override
        public OutputStream getOutputStream() {
            return out;
        }

        @Override
        public int getSoTimeout() {
            return 0;
        }

        @Override
        public boolean isBound() {
            return true;
        }

        @Override
        public boolean isConnected() {
            return true;
        }
    }
}
