package io.rdbkit.live.read;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.spill.RepeatFinder;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.live.topology.Session;
import io.rdbkit.live.wire.Reply;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads a value into the encoder with the commands that applications use, a page at a time. */
final class PlainValues implements Closeable {
    static final int PAGE_SIZE = 256;

    private static final int MAX_TRIES = 5;
    private static final int NO_SUCH_FIELD = -2;

    /** The highest index of an array, which is 2^64 - 2. */
    private static final long LAST_INDEX = -2;

    /** How an attempt to read a value ended. */
    private enum Result {
        READ,
        ABSENT,
        /** It changed in a way that spoils what was read. */
        CHANGED
    }

    private final Session session;
    private final ValueSink sink;
    private final Tally tally;
    private final boolean hasFieldExpiries;
    private final RepeatFinder repeats = new RepeatFinder();

    PlainValues(Session session, SnapshotBuilder snapshot, Tally tally) {
        this.session = session;
        this.tally = tally;
        sink = snapshot.sink();
        hasFieldExpiries = snapshot.abilities.has(Feature.FIELD_EXPIRIES)
                && snapshot.abilities.target().dialect() != Dialect.KEYDB;
    }

    /** Gives the sink the key's value, or returns false if the key no longer exists. */
    boolean read(int database, byte[] name) throws IOException {
        KeyCalls key = new KeyCalls(session, database, name);
        for (int tries = 1; ; tries++) {
            Reply type = key.call("TYPE", name);
            Result result = read(key, type);
            if (result != Result.CHANGED) {
                return result == Result.READ;
            }
            if (tries == MAX_TRIES) {
                throw type.peer()
                        .failure("keeps changing " + key + " while it is read. Allow DUMP, which reads it at once.");
            }
        }
    }

    private Result read(KeyCalls key, Reply type) throws IOException {
        try {
            return switch (type.text()) {
                case "none" -> Result.ABSENT;
                case "string" -> readString(key);
                case "list" -> readList(key);
                case "set" -> scan(key, ValueType.SET, "SSCAN");
                case "zset" -> scan(key, ValueType.SORTED_SET, "ZSCAN");
                case "hash" -> scan(key, ValueType.HASH, "HSCAN");
                case "array" -> readArray(key);
                case "stream" -> {
                    new PlainStream(key, sink, tally).read();
                    yield Result.READ;
                }
                default ->
                    throw type.peer()
                            .failure("denies DUMP, and nothing else can read " + key + " of type "
                                    + type.peer().quote(type.text()) + ". Allow DUMP or SYNC.");
            };
        } catch (KeyCalls.ChangedException e) {
            return Result.CHANGED;
        }
    }

    private Result readString(KeyCalls key) throws IOException {
        Reply value = key.call("GET", key.name());
        if (value.isNil()) {
            return Result.ABSENT;
        }
        sink.begin(ValueType.STRING);
        sink.string(value.view());
        sink.end();
        return Result.READ;
    }

    private Result readList(KeyCalls key) throws IOException {
        long length = key.call("LLEN", key.name()).number();
        sink.begin(ValueType.LIST);
        for (long start = 0; start < length; start += PAGE_SIZE) {
            List<Reply> page =
                    key.call("LRANGE", key.name(), start, start + PAGE_SIZE - 1).items();
            if (page.size() != Math.min(PAGE_SIZE, length - start) && length > PAGE_SIZE) {
                return Result.CHANGED;
            }
            for (Reply element : page) {
                sink.member(element.view(), KeyHeader.NO_EXPIRY);
            }
        }
        sink.end();
        return length == 0 ? Result.ABSENT : Result.READ;
    }

    private Result readArray(KeyCalls key) throws IOException {
        sink.begin(ValueType.ARRAY);
        for (long start = 0; start != LAST_INDEX + 1; ) {
            List<Reply> page = key.call(
                            "ARSCAN",
                            key.name(),
                            Long.toUnsignedString(start),
                            Long.toUnsignedString(LAST_INDEX),
                            "LIMIT",
                            PAGE_SIZE)
                    .items();
            for (Reply row : page) {
                long index = row.item(0).unsigned();
                if (Long.compareUnsigned(index, start) < 0) {
                    throw row.item(0).unexpected("indexes that rise");
                }
                sink.indexed(index, row.item(1).view());
                start = index + 1;
            }
            start = page.size() < PAGE_SIZE ? LAST_INDEX + 1 : start;
        }
        Reply next = key.call("ARNEXT", key.name());
        sink.insertIndex(next.isNil() ? LAST_INDEX : next.unsigned() - 1);
        sink.end();
        return Result.READ;
    }

    /** A scan may give a member twice if the collection shrinks meanwhile. It is then read again. */
    private Result scan(KeyCalls key, ValueType type, String command) throws IOException {
        int width = type == ValueType.SET ? 1 : 2;
        long count = 0;
        sink.begin(type);
        repeats.close();
        ScanCursor cursor = new ScanCursor(session.timeout());
        do {
            List<Reply> page = cursor.advance(key.call(command, key.name(), cursor, "COUNT", PAGE_SIZE))
                    .rows(width);
            for (int at = 0; at < page.size() && !cursor.isOnlyPage(); at += width) {
                ByteView member = page.get(at).view();
                repeats.begin().add(member.open(), member.length());
                repeats.end(count++);
            }
            add(key, type, page);
        } while (cursor.hasMore());
        sink.end();
        return count > 0 && repeats.first() != null ? Result.CHANGED : Result.READ;
    }

    private void add(KeyCalls key, ValueType type, List<Reply> page) throws IOException {
        if (type == ValueType.HASH) {
            addFields(key, page);
        } else if (type == ValueType.SET) {
            for (Reply member : page) {
                sink.member(member.view(), KeyHeader.NO_EXPIRY);
            }
        } else {
            for (int at = 0; at < page.size(); at += 2) {
                sink.scored(page.get(at).view(), score(page.get(at + 1)), KeyHeader.NO_EXPIRY);
            }
        }
    }

    private void addFields(KeyCalls key, List<Reply> page) throws IOException {
        Reply expiries = null;
        if (hasFieldExpiries && !page.isEmpty()) {
            List<Object> arguments = new ArrayList<>(List.of(key.name(), "FIELDS", page.size() / 2));
            for (int at = 0; at < page.size(); at += 2) {
                arguments.add(page.get(at).view().toBytes().toByteArray());
            }
            expiries = key.call("HPEXPIRETIME", arguments.toArray());
        }
        for (int at = 0; at < page.size(); at += 2) {
            long expiry = expiries == null
                    ? KeyHeader.NO_EXPIRY
                    : expiries.item(at / 2).number();
            if (expiry != NO_SUCH_FIELD) {
                sink.field(page.get(at).view(), page.get(at + 1).view(), expiry);
            }
        }
    }

    private static double score(Reply reply) throws IOException {
        String text = reply.text();
        if (!text.matches("-?(inf|\\d+(\\.\\d+)?(e[-+]?\\d+)?)")) {
            throw reply.unexpected("a score");
        }
        return Double.parseDouble(text.replace("inf", "Infinity"));
    }

    @Override
    public void close() throws IOException {
        repeats.close();
    }
}
