package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.live.Server;
import io.rdbkit.live.ServerSnapshot;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A server that is named as an input. It is read when a command first needs its data, so that a mistake in the other
 * arguments costs the server nothing. Its temporary file has no name, and goes with the process.
 */
final class ServerInput {
    private final Server server;
    private final Console console;
    private @Nullable ServerSnapshot snapshot;

    ServerInput(String url, Console console) {
        this.server = Server.at(url);
        this.console = console;
    }

    Source source() {
        return Source.of(() -> snapshot().source().openStored(), server.toString());
    }

    /** When the reading ended, by the server's clock. */
    Instant time() throws IOException {
        return snapshot().time();
    }

    private synchronized ServerSnapshot snapshot() throws IOException {
        if (snapshot == null) {
            snapshot = server.read();
            console.remarkOnOpening(snapshot.remarks(), "");
        }
        return snapshot;
    }
}
