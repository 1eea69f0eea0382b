package io.rdbkit.replay.commands;

import static io.rdbkit.replay.value.NameTable.NONE;

import io.rdbkit.reader.KeyHeader;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.keyspace.Database;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.Value;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What can be done to a key of any type. */
final class KeyCommands {
    private KeyCommands() {}

    static void remove(Call call) {
        while (call.hasNext()) {
            call.database().remove(call.next());
        }
    }

    static void rename(Call call, boolean replaces) {
        Database database = call.database();
        Slice key = call.next();
        Slice newKey = call.next();
        if (!database.contains(key)) {
            throw CommandError.noSuchKey();
        }
        if (replaces || !database.contains(newKey)) {
            transfer(database, key, database, newKey);
        }
    }

    static void move(Call call) {
        Slice key = call.next();
        Database destination = call.dataset().database(call.nextDatabaseNumber());
        boolean replaces = call.take("REPLACE");
        call.expectEnd();
        if (call.database().contains(key) && (replaces || !destination.contains(key))) {
            transfer(call.database(), key, destination, key);
        }
    }

    private static void transfer(Database source, Slice key, Database destination, Slice newKey) {
        long entry = source.keys().find(key);
        Value value = source.valueAt(entry);
        long expiresAtMillis = source.expiryAt(entry);
        source.remove(key);
        destination.put(newKey, value, expiresAtMillis);
    }

    static void copy(Call call) throws IOException {
        Database source = call.database();
        Database destination = source;
        long entry = source.keys().find(call.next());
        Slice newKey = call.next();
        boolean replaces = false;
        while (call.hasNext()) {
            if (call.take("DB")) {
                destination = call.dataset().database(call.nextDatabaseNumber());
            } else if (call.take("REPLACE")) {
                replaces = true;
            } else {
                throw call.unknownOption();
            }
        }
        if (entry != NONE && (replaces || !destination.contains(newKey))) {
            destination.put(
                    newKey, call.dataset().loader().builder().copyOf(source.valueAt(entry)), source.expiryAt(entry));
        }
    }

    static void expire(Call call, ExpiryUnit unit) {
        Slice key = call.next();
        long expiresAtMillis = unit.read(call);
        List<ExpiryCondition> conditions = new ArrayList<>();
        while (call.hasNext()) {
            conditions.add(call.nextWord(ExpiryCondition.values()));
        }
        Database database = call.database();
        if (conditions.isEmpty() || ExpiryCondition.allAllow(conditions, database.expiry(key), expiresAtMillis)) {
            database.setExpiry(key, expiresAtMillis);
        }
    }

    static void persist(Call call) {
        Slice key = call.next();
        call.expectEnd();
        call.database().setExpiry(key, KeyHeader.NO_EXPIRY);
    }
}
