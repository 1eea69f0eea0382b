package io.rdbkit.inspector.survey.tally;

import io.rdbkit.inspector.KeyTotals;
import io.rdbkit.inspector.Keyspace;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** Sums keys by database, type and encoding. Each worker has its own, and their sum is the same in any order. */
public final class KeyspaceTally implements Keyspace {
    private static final int MAX_DATABASES = 4096;

    /** The encoding of a type's latest key, which its next key most likely has too. */
    private static final class Latest {
        String encoding = "";
        Counter keys = new Counter();
    }

    private final TreeMap<Integer, Counter> databases = new TreeMap<>();
    private final Map<ValueType, Map<String, Counter>> encodings = new EnumMap<>(ValueType.class);
    private final Map<ValueType, Latest> latest = new EnumMap<>(ValueType.class);
    private int lastDatabase = -1;
    private Counter inLastDatabase = new Counter();

    public void add(KeyHeader key, String encoding, long byteCount) {
        if (key.database() != lastDatabase) {
            lastDatabase = key.database();
            inLastDatabase = inDatabase(lastDatabase);
        }
        boolean expires = key.expiresAtMillis() != KeyHeader.NO_EXPIRY;
        inLastDatabase.add(expires, byteCount);
        Latest last = latest.get(key.type());
        if (last == null) {
            last = new Latest();
            latest.put(key.type(), last);
        }
        if (!last.encoding.equals(encoding)) {
            last.encoding = encoding;
            last.keys = inEncoding(key.type(), encoding);
        }
        last.keys.add(expires, byteCount);
    }

    public void add(KeyspaceTally other) {
        other.databases.forEach((database, keys) -> inDatabase(database).add(keys));
        other.encodings.forEach((type, byName) ->
                byName.forEach((name, keys) -> inEncoding(type, name).add(keys)));
    }

    private Counter inDatabase(int database) {
        Counter keys = databases.computeIfAbsent(database, unused -> new Counter());
        if (databases.size() > MAX_DATABASES) {
            databases.pollLastEntry();
        }
        return keys;
    }

    private Counter inEncoding(ValueType type, String encoding) {
        return encodings
                .computeIfAbsent(type, unused -> new HashMap<>())
                .computeIfAbsent(encoding, unused -> new Counter());
    }

    @Override
    public KeyTotals total() {
        return sum(byType().values());
    }

    @Override
    public Map<Integer, KeyTotals> byDatabase() {
        return Collections.unmodifiableMap(databases);
    }

    @Override
    public Map<ValueType, KeyTotals> byType() {
        Map<ValueType, KeyTotals> types = new EnumMap<>(ValueType.class);
        encodings.forEach((type, byName) -> types.put(type, sum(byName.values())));
        return Collections.unmodifiableMap(types);
    }

    @Override
    public Map<String, KeyTotals> byEncoding(ValueType type) {
        return Collections.unmodifiableMap(new TreeMap<>(encodings.getOrDefault(type, Map.of())));
    }

    private static KeyTotals sum(Collection<? extends KeyTotals> groups) {
        Counter sum = new Counter();
        groups.forEach(sum::add);
        return sum;
    }
}
