package io.rdbkit.replay.commands;

import static io.rdbkit.reader.KeyHeader.NO_EXPIRY;

import com.dynatrace.hash4j.hashing.Hashing;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.keyspace.Database;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.StringValue;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Strings and counters. */
final class StringCommands {
    private StringCommands() {}

    static void set(Call call) throws IOException {
        Database database = call.database();
        Slice key = call.next();
        Slice value = call.next();
        ExpiryOption expiry = new ExpiryOption();
        boolean isAllowed = true;
        while (call.hasNext()) {
            if (!expiry.read(call)) {
                isAllowed &= meetsCondition(call, key);
            }
        }
        if (isAllowed) {
            put(database, key, value, expiry);
        }
    }

    static void removeIf(Call call) throws IOException {
        Slice key = call.next();
        if (!call.hasNext() || meetsCondition(call, key)) {
            call.database().remove(key);
        }
        call.expectEnd();
    }

    private static boolean meetsCondition(Call call, Slice key) throws IOException {
        Database database = call.database();
        if (call.take("NX")) {
            return !database.contains(key);
        } else if (call.take("XX")) {
            return database.contains(key);
        } else if (call.take("GET")) {
            database.string(key); // Fails if the key holds another type.
            return true;
        } else if (call.take("IFEQ")) {
            return call.next().equals(database.string(key));
        } else if (call.take("IFNE")) {
            return !call.next().equals(database.string(key));
        } else if (call.take("IFDEQ")) {
            return isDigestOf(call.next(), database.string(key));
        } else if (call.take("IFDNE")) {
            return !isDigestOf(call.next(), database.string(key));
        }
        throw call.unknownOption();
    }

    private static boolean isDigestOf(Slice digest, @Nullable Slice string) {
        if (string == null) {
            return false;
        }
        long hash = Hashing.xxh3_64().hashBytesToLong(string.array(), string.offset(), string.size());
        return HexFormat.of().toHexDigits(hash).equalsIgnoreCase(digest.latin1());
    }

    private static void put(Database database, Slice key, Slice value, ExpiryOption expiry) {
        database.putString(key, value, expiry.keeps() ? database.expiry(key) : expiry.expiresAtMillis());
    }

    static void setExpiring(Call call, ExpiryUnit unit) {
        Slice key = call.next();
        long expiresAtMillis = unit.read(call);
        call.database().putString(key, call.next(), expiresAtMillis);
    }

    static void setEach(Call call) {
        call.expectGroupsOf(2);
        while (call.hasNext()) {
            call.database().putString(call.next(), call.next(), NO_EXPIRY);
        }
    }

    static void setIfAbsent(Call call) {
        call.expectGroupsOf(2);
        List<Slice> pairs = call.rest();
        if (countExisting(call.database(), pairs) == 0) {
            putEach(call.database(), pairs, new ExpiryOption());
        }
    }

    static void setEachWithOptions(Call call) {
        List<Slice> pairs = call.next(2 * call.nextIntegerIn(1, Integer.MAX_VALUE));
        int existing = countExisting(call.database(), pairs);
        ExpiryOption expiry = new ExpiryOption();
        boolean isAllowed = true;
        while (call.hasNext()) {
            if (call.take("NX")) {
                isAllowed = existing == 0;
            } else if (call.take("XX")) {
                isAllowed = existing == pairs.size() / 2;
            } else if (!expiry.read(call)) {
                throw call.unknownOption();
            }
        }
        if (isAllowed) {
            putEach(call.database(), pairs, expiry);
        }
    }

    private static int countExisting(Database database, List<Slice> pairs) {
        int count = 0;
        for (int at = 0; at < pairs.size(); at += 2) {
            count += database.contains(pairs.get(at)) ? 1 : 0;
        }
        return count;
    }

    private static void putEach(Database database, List<Slice> pairs, ExpiryOption expiry) {
        for (int at = 0; at < pairs.size(); at += 2) {
            put(database, pairs.get(at), pairs.get(at + 1), expiry);
        }
    }

    static void append(Call call) throws IOException {
        StringValue string = findOrAdd(call, call.next());
        overwrite(string, string.length(), call.next());
    }

    static void setRange(Call call) throws IOException {
        Slice key = call.next();
        long start = call.nextIntegerIn(0, StringValue.MAX_LENGTH);
        Slice bytes = call.next();
        if (bytes.size() > 0) {
            overwrite(findOrAdd(call, key), start, bytes);
        }
    }

    static StringValue findOrAdd(Call call, Slice key) throws IOException {
        return call.database().findOrAdd(key, StringValue.class, StringValue::new);
    }

    private static void overwrite(StringValue string, long start, Slice bytes) {
        if (start + bytes.size() > StringValue.MAX_LENGTH) {
            throw CommandError.unreplayable("the string would have over 2 GiB");
        }
        bytes.copyTo(string.extendTo((int) start + bytes.size()), (int) start);
    }

    static void increment(Call call, int sign) throws IOException {
        Database database = call.database();
        Slice key = call.next();
        long amount = call.hasNext() ? call.nextInteger() : 1;
        database.putString(key, sum(database.string(key), sign * amount, call), database.expiry(key));
    }

    /** The text of a counter, which starts at zero, after an addition. */
    static Slice sum(@Nullable Slice counter, long amount, Call call) {
        try {
            return Slice.ofInteger(Math.addExact(counter == null ? 0 : valueOf(counter, call), amount));
        } catch (ArithmeticException e) {
            throw CommandError.failed("the counter would overflow");
        }
    }

    private static long valueOf(Slice counter, Call call) {
        if (counter.isInteger()) {
            return counter.toInteger();
        }
        OptionalLong loose = call.server().isAtLeast(4, 0) ? OptionalLong.empty() : Call.toLooseInteger(counter);
        return loose.orElseThrow(() -> CommandError.failed("the value is not an integer"));
    }
}
