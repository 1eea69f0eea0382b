package io.rdbkit.replay.commands;

import io.rdbkit.converter.Target;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.replay.keyspace.Database;
import io.rdbkit.replay.keyspace.Keyspace;

/** What a handler is given: one command's arguments, and the data to apply it to. */
final class Call extends ArgumentCursor {
    private final Keyspace keyspace;
    private final Target server;
    private final Clock clock;

    Call(Command command, Keyspace keyspace, Target server, Clock clock) {
        super(command);
        this.keyspace = keyspace;
        this.server = server;
        this.clock = clock;
    }

    Keyspace keyspace() {
        return keyspace;
    }

    /** The selected database. */
    Database database() {
        return keyspace.database(command.database());
    }

    int databaseNumber() {
        return command.database();
    }

    /** The server that wrote the log, as far as can be told. */
    Target server() {
        return server;
    }

    boolean isFromRedis(int major, int minor) {
        return server.dialect() == Dialect.REDIS && server.isAtLeast(major, minor);
    }

    Clock clock() {
        return clock;
    }

    long nowMillis() {
        return clock.nowMillis(command);
    }

    long startOfDuration() {
        return clock.startOfDuration(command);
    }
}
