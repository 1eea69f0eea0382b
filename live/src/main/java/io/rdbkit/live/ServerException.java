package io.rdbkit.live;

import java.io.IOException;

/**
 * A server that cannot be reached, refuses, cannot take the data or answers nonsense. The message names the server,
 * quotes its words in a form that is safe in a terminal, and holds no password.
 */
public final class ServerException extends IOException {
    private static final long serialVersionUID = 1L;

    /** A failure with this message. */
    public ServerException(String message) {
        super(message);
    }
}
