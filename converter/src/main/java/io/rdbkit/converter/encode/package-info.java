/**
 * Writes values as RDB bytes. Whatever has values and not bytes gives them to a {@link
 * io.rdbkit.converter.encode.ValueSink}, and {@link io.rdbkit.converter.encode.ValueEncoder} makes them a record. It
 * knows no target, and may use {@code spill}.
 */
package io.rdbkit.converter.encode;
