package io.rdbkit.live;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Passes for an empty Redis 7.0 on loopback, except for the commands that a test gives other answers. */
final class MockServer implements AutoCloseable {
    interface Answer {
        void write(List<String> command, OutputStream out) throws IOException, InterruptedException;
    }

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final Map<String, Answer> answers = new ConcurrentHashMap<>();
    private final List<Socket> clients = new CopyOnWriteArrayList<>();
    private final List<Thread> threads = new CopyOnWriteArrayList<>();

    MockServer() throws IOException {
        on("PING", "+PONG\r\n");
        on("INFO", bulk("redis_version:7.0.15\r\nredis_mode:standalone\r\nused_memory:1\r\ndb0:keys=1\r\n"));
        on("DBSIZE", ":0\r\n");
        on("PEXPIRETIME", ":-1\r\n");
        onRestore((command, out) -> write(out, "+OK\r\n"));
        spawn(() -> {
            while (true) {
                Socket client = listener.accept();
                clients.add(client);
                spawn(() -> serve(client));
            }
        });
    }

    static String bulk(String text) {
        return "$" + text.length() + "\r\n" + text + "\r\n";
    }

    static void write(OutputStream out, String text) throws IOException {
        out.write(text.getBytes(ISO_8859_1));
    }

    /** Writes a start, and then a piece for ever. */
    static Answer endless(String start, String piece, int pauseMillis) {
        return (command, out) -> {
            write(out, start);
            String pieces = pauseMillis == 0 ? piece.repeat(4096) : piece;
            while (true) {
                write(out, pieces);
                Thread.sleep(pauseMillis);
            }
        };
    }

    MockServer on(String command, String reply) {
        return on(command, (words, out) -> write(out, reply));
    }

    MockServer on(String command, Answer answer) {
        answers.put(command, answer);
        return this;
    }

    /** Answers the real ones, and refuses the empty payload by which a load learns that it may restore. */
    MockServer onRestore(Answer answer) {
        return on("RESTORE", (command, out) -> {
            if (command.get(3).isEmpty()) {
                write(out, "-ERR DUMP payload version or checksum are wrong\r\n");
            } else {
                answer.write(command, out);
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    String url(String login, String timeoutSeconds) {
        return "redis://" + login + "127.0.0.1:" + port() + "?timeout=" + timeoutSeconds;
    }

    int connectionCount() {
        return clients.size();
    }

    @SuppressWarnings("deprecation") // Lines of Latin-1 are just what is wanted.
    private void serve(Socket client) throws IOException, InterruptedException {
        DataInputStream in = new DataInputStream(new BufferedInputStream(client.getInputStream()));
        for (String line; (line = in.readLine()) != null; ) {
            List<String> command = new ArrayList<>();
            while (command.size() < Integer.parseInt(line.substring(1))) {
                command.add(
                        new String(in.readNBytes(Integer.parseInt(in.readLine().substring(1))), ISO_8859_1));
                in.readLine();
            }
            answers.getOrDefault(command.get(0), (words, out) -> write(out, "-ERR unknown command\r\n"))
                    .write(command, client.getOutputStream());
        }
    }

    private interface Task {
        void run() throws IOException, InterruptedException;
    }

    private void spawn(Task task) {
        Thread thread = new Thread(() -> {
            try {
                task.run();
            } catch (IOException | InterruptedException | NullPointerException hungUp) {
                // The client has given up, perhaps in the middle of a command, as the tests want it to.
            }
        });
        thread.setDaemon(true);
        threads.add(thread);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket client : clients) {
            client.close();
        }
        threads.forEach(Thread::interrupt);
    }
}
