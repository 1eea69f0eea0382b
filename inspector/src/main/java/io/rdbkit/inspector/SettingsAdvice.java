package io.rdbkit.inspector;

import java.util.Map;

/** Higher packing thresholds for one type that would save much memory. Do not implement this interface. */
public interface SettingsAdvice {
    /** The one or two settings to raise, under the names that the server knows, with their new values. */
    Map<String, Long> settings();

    /** How many keys would then be packed instead of being tables. */
    long keyCount();

    /** By how much {@link MemoryReport#usedMemoryBytes()} would fall. */
    long savedBytes();
}
