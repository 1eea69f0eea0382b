package io.rdbkit.replay.commands;

import io.rdbkit.replay.keyspace.Database;
import io.rdbkit.replay.keyspace.Dataset;

/** What is done to whole databases. */
final class DatabaseCommands {
    private DatabaseCommands() {}

    static void flush(Call call) {
        readFlushMode(call);
        call.dataset().databases().remove(call.databaseNumber());
    }

    /** Function libraries stay. */
    static void flushAll(Call call) {
        readFlushMode(call);
        call.dataset().databases().clear();
    }

    static void readFlushMode(ArgumentCursor call) {
        boolean unused = call.take("SYNC") || call.take("ASYNC");
        call.expectEnd();
    }

    static void swap(Call call) {
        Dataset dataset = call.dataset();
        int first = call.nextDatabaseNumber();
        int second = call.nextDatabaseNumber();
        Database wasFirst = dataset.database(first);
        dataset.databases().put(first, dataset.database(second));
        dataset.databases().put(second, wasFirst);
    }
}
