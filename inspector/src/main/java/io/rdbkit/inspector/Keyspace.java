package io.rdbkit.inspector;

import io.rdbkit.reader.ValueType;
import java.util.Map;

/** Keys summed up by database, type and encoding. Empty groups are left out. Do not implement this interface. */
public interface Keyspace {
    /** All keys. */
    KeyTotals total();

    /** By database, in ascending order. Of more than 4,096 databases, only the lowest are here. */
    Map<Integer, KeyTotals> byDatabase();

    /** By type, in the order of {@link ValueType}. */
    Map<ValueType, KeyTotals> byType();

    /** One type's keys by their encoding, in alphabetical order. */
    Map<String, KeyTotals> byEncoding(ValueType type);
}
