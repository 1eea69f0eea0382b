package io.rdbkit.reader.decode;

import static io.rdbkit.reader.decode.Packing.INTSET;
import static io.rdbkit.reader.decode.Packing.LISTPACK;
import static io.rdbkit.reader.decode.Packing.ZIPLIST;
import static io.rdbkit.reader.decode.Packing.ZIPMAP;
import static io.rdbkit.reader.decode.RowField.BINARY_EXPIRY;
import static io.rdbkit.reader.decode.RowField.BINARY_SCORE;
import static io.rdbkit.reader.decode.RowField.DRAGONFLY_EXPIRY;
import static io.rdbkit.reader.decode.RowField.EXPIRY_OR_ZERO;
import static io.rdbkit.reader.decode.RowField.FIELD;
import static io.rdbkit.reader.decode.RowField.INDEX;
import static io.rdbkit.reader.decode.RowField.MEMBER;
import static io.rdbkit.reader.decode.RowField.RELATIVE_EXPIRY;
import static io.rdbkit.reader.decode.RowField.TAGGED_VALUE;
import static io.rdbkit.reader.decode.RowField.TEXT_SCORE;
import static io.rdbkit.reader.decode.RowField.VALUE;

import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Layout.Lead;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Every way in which a value is stored. A new type is a row here, and a decoder if no shape fits it. */
@SuppressWarnings("ImmutableEnumChecker") // A layout holds an immutable list.
public enum StoredType {
    STRING(0, 1, ValueType.STRING, "string", Layout.of(Shape.STRING)),
    LIST(1, 1, ValueType.LIST, "linkedlist", Layout.of(Shape.ROWS, MEMBER)),
    SET(2, 1, ValueType.SET, "hashtable", Layout.of(Shape.ROWS, MEMBER)),
    ZSET_TEXT(3, 1, ValueType.SORTED_SET, "skiplist", Layout.of(Shape.ROWS, MEMBER, TEXT_SCORE)),
    HASH(4, 1, ValueType.HASH, "hashtable", Layout.of(Shape.ROWS, FIELD, VALUE)),
    ZSET(5, 8, ValueType.SORTED_SET, "skiplist", Layout.of(Shape.ROWS, MEMBER, BINARY_SCORE)),
    MODULE(7, 8, ValueType.MODULE, "module", Layout.of(Shape.MODULE)),
    HASH_ZIPMAP(9, 2, ValueType.HASH, "zipmap", Layout.packed(ZIPMAP, FIELD, VALUE)),
    LIST_ZIPLIST(10, 2, ValueType.LIST, "ziplist", Layout.packed(ZIPLIST, MEMBER)),
    SET_INTSET(11, 2, ValueType.SET, "intset", Layout.packed(INTSET, MEMBER)),
    ZSET_ZIPLIST(12, 2, ValueType.SORTED_SET, "ziplist", Layout.packed(ZIPLIST, MEMBER, TEXT_SCORE)),
    HASH_ZIPLIST(13, 4, ValueType.HASH, "ziplist", Layout.packed(ZIPLIST, FIELD, VALUE)),
    LIST_QUICKLIST(14, 7, ValueType.LIST, "quicklist-ziplist", Layout.nodes(Shape.NODES, ZIPLIST)),
    STREAM(15, 9, ValueType.STREAM, "stream", Layout.stream(1)),
    HASH_LISTPACK(16, 10, ValueType.HASH, "listpack", Layout.packed(LISTPACK, FIELD, VALUE)),
    ZSET_LISTPACK(17, 10, ValueType.SORTED_SET, "listpack", Layout.packed(LISTPACK, MEMBER, TEXT_SCORE)),
    LIST_QUICKLIST_2(18, 10, ValueType.LIST, "quicklist", Layout.nodes(Shape.TAGGED_NODES, LISTPACK)),
    STREAM_2(19, 10, ValueType.STREAM, "stream", Layout.stream(2)),
    SET_LISTPACK(20, 11, ValueType.SET, "listpack", Layout.packed(LISTPACK, MEMBER)),
    STREAM_3(21, 11, ValueType.STREAM, "stream", Layout.stream(3)),
    HASH_EXPIRING_PRERELEASE(22, 12, ValueType.HASH, "hashtable", Layout.of(Shape.ROWS, EXPIRY_OR_ZERO, FIELD, VALUE)),
    HASH_LISTPACK_EXPIRING_PRERELEASE(
            23, 12, ValueType.HASH, "listpackex", Layout.packed(LISTPACK, FIELD, VALUE, EXPIRY_OR_ZERO)),
    HASH_EXPIRING(
            24,
            12,
            ValueType.HASH,
            "hashtable",
            Layout.of(Shape.ROWS, RELATIVE_EXPIRY, FIELD, VALUE).after(Lead.EARLIEST_EXPIRY)),
    HASH_LISTPACK_EXPIRING(
            25,
            12,
            ValueType.HASH,
            "listpackex",
            Layout.packed(LISTPACK, FIELD, VALUE, EXPIRY_OR_ZERO).after(Lead.EARLIEST_EXPIRY)),
    STREAM_4(26, 13, ValueType.STREAM, "stream", Layout.stream(4)),
    STREAM_5(27, 14, ValueType.STREAM, "stream", Layout.stream(5)),
    ARRAY(28, 14, ValueType.ARRAY, "array", Layout.of(Shape.ARRAY, INDEX, TAGGED_VALUE)),
    HASH_INLINE_TEMPLATE_LISTPACK(
            29,
            15,
            ValueType.HASH,
            "template-listpack",
            Layout.packed(LISTPACK, VALUE).after(Lead.INLINE_TEMPLATE)),
    HASH_TEMPLATE_LISTPACK(
            30,
            15,
            ValueType.HASH,
            "template-listpack",
            Layout.packed(LISTPACK, VALUE).after(Lead.TEMPLATE_ID)),
    HASH_INLINE_TEMPLATE(
            31,
            15,
            ValueType.HASH,
            "template-array",
            Layout.of(Shape.ROWS, VALUE).after(Lead.INLINE_TEMPLATE)),
    HASH_TEMPLATE(
            32,
            15,
            ValueType.HASH,
            "template-array",
            Layout.of(Shape.ROWS, VALUE).after(Lead.TEMPLATE_ID)),

    VALKEY_HASH_EXPIRING(
            Dialect.VALKEY, 22, 80, ValueType.HASH, "hashtable", Layout.of(Shape.ROWS, FIELD, VALUE, BINARY_EXPIRY)),
    VALKEY_PATH_HASH(Dialect.VALKEY, 23, 81, ValueType.PATH_HASH, "pathhash", Layout.of(Shape.PATHS, FIELD, VALUE)),
    DRAGONFLY_JSON(Dialect.DRAGONFLY, 30, 9, ValueType.JSON, "string", Layout.of(Shape.STRING)),
    DRAGONFLY_HASH_EXPIRING(
            Dialect.DRAGONFLY,
            31,
            9,
            ValueType.HASH,
            "hashtable",
            Layout.of(Shape.ROWS, FIELD, VALUE, DRAGONFLY_EXPIRY)),
    DRAGONFLY_SET_EXPIRING(
            Dialect.DRAGONFLY, 32, 9, ValueType.SET, "hashtable", Layout.of(Shape.ROWS, MEMBER, DRAGONFLY_EXPIRY)),
    KEYDB_CRON(Dialect.KEYDB, 64, 9, ValueType.CRON, "cron", Layout.of(Shape.CRON));

    public static final int NEWEST_STREAM_GENERATION = 5;

    /** The forks parted from Redis after this type, and gave the later numbers their own meanings. */
    private static final int LAST_SHARED_CODE = 21;

    private final Dialect owner;
    private final int code;
    private final int sinceVersion;
    private final ValueType type;
    private final String encoding;
    private final Layout layout;

    /** As the layout says, which is too slow to ask for each key. */
    final boolean hasExpiries;

    StoredType(int code, int sinceVersion, ValueType type, String encoding, Layout layout) {
        this(Dialect.REDIS, code, sinceVersion, type, encoding, layout);
    }

    StoredType(Dialect owner, int code, int sinceVersion, ValueType type, String encoding, Layout layout) {
        this.owner = owner;
        this.code = code;
        this.sinceVersion = sinceVersion;
        this.type = type;
        this.encoding = encoding;
        this.layout = layout;
        hasExpiries = layout.hasExpiries();
    }

    /** The types of a file, indexed by their first byte. A header's version does not bound them. */
    static @Nullable StoredType[] table(Dialect dialect, int version) {
        @Nullable StoredType[] table = new StoredType[256];
        for (StoredType type : values()) {
            // KeyDB need leave no mark, so any file of its version may hold its types.
            if (type.isKnownTo(dialect) || (type.owner == Dialect.KEYDB && dialect == Dialect.REDIS && version == 9)) {
                table[type.code] = type;
            }
        }
        return table;
    }

    /** The type of the streams of this generation, from 1 to {@link #NEWEST_STREAM_GENERATION}. */
    public static StoredType ofStream(int generation) {
        return List.of(STREAM, STREAM_2, STREAM_3, STREAM_4, STREAM_5).get(generation - 1);
    }

    /** The ways in which a data type is stored, in the order of the table. */
    public static List<StoredType> formsOf(ValueType type) {
        return Arrays.stream(values()).filter(form -> form.type == type).toList();
    }

    /** Whether this family of servers gives the type's number this meaning. */
    public boolean isKnownTo(Dialect dialect) {
        return owner == dialect || code <= LAST_SHARED_CODE;
    }

    public Dialect owner() {
        return owner;
    }

    public int code() {
        return code;
    }

    /** The first format version that has this type. */
    public int sinceVersion() {
        return sinceVersion;
    }

    public ValueType type() {
        return type;
    }

    public String encoding() {
        return encoding;
    }

    public Layout layout() {
        return layout;
    }
}
