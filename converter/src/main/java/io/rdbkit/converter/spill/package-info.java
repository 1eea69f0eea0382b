/** Sorts and groups on disk what is too large for memory. It may use {@code file}. */
package io.rdbkit.converter.spill;
