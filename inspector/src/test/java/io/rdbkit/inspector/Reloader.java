package io.rdbkit.inspector;

import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.regex.Pattern;

/** Has one server load file after file, which is far quicker than starting one for each. */
final class Reloader implements AutoCloseable {
    private final String name;
    private RedisServer server;

    Reloader(String name) {
        this.name = name;
        server = RedisServer.start(name);
    }

    /** Loads the file, and returns the number of keys. A server that refuses it fails the test. */
    long load(Path file) throws IOException {
        if (Servers.isAtLeast(name, 6, 2)) {
            Files.copy(file, server.socket().resolveSibling("dump.rdb"), StandardCopyOption.REPLACE_EXISTING);
            server.call("DEBUG", "RELOAD", "NOSAVE");
        } else {
            server.close();
            server = RedisServer.load(name, file);
        }

        return Pattern.compile(":keys=(\\d+)")
                .matcher(server.text("INFO", "keyspace"))
                .results()
                .mapToLong(keys -> Long.parseLong(keys.group(1)))
                .sum();
    }

    /** Has the server walk every value, which can crash it where loading did not. It takes years on a sparse array. */
    void readValues() {
        server.call("DEBUG", "DIGEST");
    }

    @Override
    public void close() {
        server.close();
    }
}
