/** Reads a function library: its header, and what its code registers. It may use {@code lua}, below it. */
package io.rdbkit.converter.function;
