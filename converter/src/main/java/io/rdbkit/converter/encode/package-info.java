/** Writes values as RDB bytes. It may use {@code target}, {@code report} and {@code spill}. */
package io.rdbkit.converter.encode;
