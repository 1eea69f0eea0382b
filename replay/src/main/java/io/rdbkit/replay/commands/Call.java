package io.rdbkit.replay.commands;

import io.rdbkit.converter.Target;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.replay.keyspace.Database;
import io.rdbkit.replay.keyspace.Dataset;

/** What a handler is given: one command's arguments, and the data to apply it to. */
final class Call extends ArgumentCursor {
    private final Dataset dataset;
    private final Target server;
    private final Clock clock;

    Call(Command command, Dataset dataset, Target server, Clock clock) {
        super(command);
        this.dataset = dataset;
        this.server = server;
        this.clock = clock;
    }

    Dataset dataset() {
        return dataset;
    }

    /** The selected database. */
    Database database() {
        return dataset.database(command.database());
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
