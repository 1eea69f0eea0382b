package io.rdbkit.live.wire;

import io.rdbkit.reader.Bytes;

/** Where a server listens: a host and a port, or with port 0 the path of a Unix socket. */
public record Endpoint(String host, int port) {
    static Endpoint ofSocketFile(String path) {
        return new Endpoint(path, 0);
    }

    public boolean isSocketFile() {
        return port == 0;
    }

    /** A cluster names its own nodes, so the text is made safe to show. */
    @Override
    public String toString() {
        String shown = Bytes.of(host).abbreviate(255);
        return isSocketFile() ? shown : (host.contains(":") ? "[" + shown + "]" : shown) + ":" + port;
    }
}
