package io.rdbkit.live.read;

import io.rdbkit.live.topology.Session;
import io.rdbkit.live.wire.Reply;
import io.rdbkit.reader.Bytes;
import java.io.IOException;

/** Runs commands about one key, none of which may be refused. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record KeyCalls(Session session, int database, byte[] name) {
    /** The key was deleted, or replaced by one of another type, between two commands. */
    static final class ChangedException extends IOException {
        private static final long serialVersionUID = 1L;
    }

    Reply call(String command, Object... arguments) throws IOException {
        Reply reply = session.call(database, name, Session.Command.of(command, arguments));
        if (reply.isError("WRONGTYPE", "ERR no such key")) {
            throw new ChangedException();
        }
        if (reply.isError()) {
            throw reply.refusal(command + " of " + this + ", after it had refused DUMP");
        }
        return reply;
    }

    @Override
    public String toString() {
        return "\"" + Bytes.of(name).abbreviate(100) + "\"";
    }
}
