package io.rdbkit.replay.commands;

import static io.rdbkit.reader.KeyHeader.NO_EXPIRY;

import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.replay.value.HashValue;
import io.rdbkit.replay.value.Slice;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The commands that list a hash's fields after {@code FIELDS}. No field expires here: a server logs an {@code HDEL}. */
final class FieldExpiryCommands {
    private FieldExpiryCommands() {}

    static void set(Call call) throws IOException {
        Slice key = call.next();
        ExpiryOption expiry = new ExpiryOption();
        List<Slice> pairs = List.of();
        boolean isAllowed = true;
        boolean needsNone = false;
        boolean needsAll = false;
        while (call.hasNext()) {
            if (call.take("FIELDS")) {
                pairs = call.next(2 * call.nextIntegerIn(1, Integer.MAX_VALUE));
            } else if (call.take("NX")) {
                isAllowed = !call.database().contains(key);
            } else if (call.take("XX")) {
                isAllowed = call.database().contains(key);
            } else if (call.take("FNX")) {
                needsNone = true;
            } else if (call.take("FXX")) {
                needsAll = true;
            } else if (!expiry.read(call)) {
                throw call.unknownOption();
            }
        }
        checkFits(expiry.expiresAtMillis(), call);
        HashValue hash = HashCommands.findOrAdd(call, key);
        for (int at = 0; at < pairs.size(); at += 2) {
            isAllowed &= hash.contains(pairs.get(at)) ? !needsNone : !needsAll;
        }
        for (int at = 0; isAllowed && at < pairs.size(); at += 2) {
            hash.put(pairs.get(at), pairs.get(at + 1));
            if (!expiry.keeps()) {
                hash.setExpiry(pairs.get(at), expiry.expiresAtMillis());
            }
        }
        call.database().removeIfEmpty(key, hash);
    }

    static void expire(Call call) throws IOException {
        Slice key = call.next();
        long expiresAtMillis = ExpiryUnit.PXAT.read(call);
        checkFits(expiresAtMillis, call);
        List<ExpiryCondition> conditions = new ArrayList<>();
        List<Slice> fields = List.of();
        while (call.hasNext()) {
            if (call.take("FIELDS")) {
                fields = call.next(call.nextCount());
            } else {
                conditions.add(call.nextWord(ExpiryCondition.values()));
            }
        }
        HashValue hash = call.database().find(key, HashValue.class);
        for (Slice field : fields) {
            if (hash != null
                    && hash.contains(field)
                    && ExpiryCondition.allAllow(conditions, hash.expiresAtMillis(field), expiresAtMillis)) {
                hash.setExpiry(field, expiresAtMillis);
            }
        }
    }

    /** The result is written for the family of the log's snapshot, and for Redis if it has none. */
    private static void checkFits(long expiresAtMillis, Call call) {
        if (expiresAtMillis > Limits.MAX_REDIS_FIELD_EXPIRY && call.server().dialect() != Dialect.VALKEY) {
            throw Call.malformed("a time at which Redis lets a field expire");
        }
    }

    static void persist(Call call) throws IOException {
        Slice key = call.next();
        List<Slice> fields = readFields(call);
        call.database().change(key, HashValue.class, hash -> fields.forEach(field -> hash.setExpiry(field, NO_EXPIRY)));
    }

    static void removeListed(Call call) throws IOException {
        Slice key = call.next();
        List<Slice> fields = readFields(call);
        call.database().change(key, HashValue.class, hash -> fields.forEach(hash::remove));
    }

    private static List<Slice> readFields(Call call) {
        if (!call.take("FIELDS")) {
            throw call.unknownOption();
        }
        List<Slice> fields = call.next(call.nextCount());
        call.expectEnd();
        return fields;
    }
}
