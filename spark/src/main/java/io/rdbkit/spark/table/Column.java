package io.rdbkit.spark.table;

import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The table's columns, in order. Their names and types are a promise: add only at the end. */
@SuppressWarnings("ImmutableEnumChecker") // The getters hold no state.
enum Column {
    FILE("string not null", row -> row.file),
    DATABASE("int not null", row -> row.reader.database()),
    KEY("string not null", row -> row.keyText()),
    KEY_BYTES("binary not null", row -> row.keyBytes()),
    TYPE("string not null", row -> UTF8String.fromString(row.reader.type().label())),
    ENCODING("string not null", row -> UTF8String.fromString(row.reader.encoding())),
    SLOT("int not null", row -> row.reader.slot()),
    EXPIRES_AT("timestamp", row -> timestamp(expiry(row))),
    EXPIRES_AT_MS("bigint", Column::expiry),
    SAVED_AT("timestamp", row -> timestamp(row.savedAtMillis)),
    IDLE_SECONDS("bigint", row -> row.reader.idleSeconds() < 0 ? null : row.reader.idleSeconds()),
    FREQUENCY("int", row -> row.reader.frequency() < 0 ? null : row.reader.frequency()),
    MODULE_TYPE(
            "string",
            row -> row.reader.type() == ValueType.MODULE
                    ? UTF8String.fromString(row.reader.module().name())
                    : null),
    FILE_OFFSET("bigint not null", row -> row.reader.offset()),
    STORED_BYTES("bigint not null", row -> row.endOffset - row.reader.offset()),
    ELEMENT_COUNT("bigint", row -> row.value.elementCount),
    STRING_VALUE("binary"),
    LIST_VALUE("array<binary>"),
    SET_VALUE("array<binary>"),
    ZSET_VALUE("array<struct<member: binary, score: double>>"),
    HASH_VALUE("array<struct<field: binary, value: binary>>"),
    FIELD_EXPIRIES("array<struct<field: binary, expires_at_ms: bigint>>", row -> row.value.fieldExpiries),
    STREAM_VALUE("""
            struct<
              entries: array<struct<id: string, fields: array<struct<field: binary, value: binary>>>>,
              last_id: string,
              groups: array<struct<name: binary, last_id: string, consumers: array<binary>,
                pending: array<struct<id: string, consumer: binary, delivered_at_ms: bigint, delivery_count: bigint>>>>>
            """),
    ARRAY_VALUE("array<struct<index: decimal(20, 0), value: binary>>"),
    PATHHASH_VALUE("array<struct<path: binary, field: binary, value: binary>>"),
    OPAQUE_VALUE("binary");

    /** The start of 9999-12-31 in UTC, which has a four-digit year in every time zone, as Python and JDBC need. */
    private static final long LATEST_TIMESTAMP_MILLIS = 253_402_214_400_000L;

    private interface Getter {
        @Nullable
        Object get(CurrentKey row);
    }

    private final String sqlType;
    private final @Nullable Getter getter;

    /** A column that holds the values of some types, and is null for the others. */
    Column(String sqlType) {
        this(sqlType, null);
    }

    Column(String sqlType, @Nullable Getter getter) {
        this.sqlType = sqlType;
        this.getter = getter;
    }

    static Optional<Column> named(String label) {
        return Stream.of(values())
                .filter(column -> column.label().equals(label))
                .findFirst();
    }

    static StructType schemaOf(List<Column> columns) {
        return columns.isEmpty()
                ? new StructType()
                : StructType.fromDDL(columns.stream()
                        .map(column -> "`" + column.label() + "` " + column.sqlType)
                        .collect(Collectors.joining(", ")));
    }

    /** The column that holds values of a type. */
    static Column holding(ValueType type) {
        return switch (type) {
            case STRING, JSON -> STRING_VALUE;
            case LIST -> LIST_VALUE;
            case SET -> SET_VALUE;
            case SORTED_SET -> ZSET_VALUE;
            case HASH -> HASH_VALUE;
            case STREAM -> STREAM_VALUE;
            case ARRAY -> ARRAY_VALUE;
            case PATH_HASH -> PATHHASH_VALUE;
            default -> OPAQUE_VALUE;
        };
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** This column of the row, in Spark's internal form. */
    @Nullable
    Object of(CurrentKey row) {
        return getter == null ? (holding(row.reader.type()) == this ? row.value.contents : null) : getter.get(row);
    }

    private static @Nullable Long expiry(CurrentKey row) {
        long millis = row.reader.expiresAtMillis();
        return millis == KeyHeader.NO_EXPIRY ? null : millis;
    }

    /** Spark counts microseconds, which the farthest expiries would overflow. */
    private static @Nullable Long timestamp(@Nullable Long millis) {
        return millis == null ? null : 1000 * Math.max(0, Math.min(millis, LATEST_TIMESTAMP_MILLIS));
    }
}
