/** Reads function libraries and cached scripts. It may use {@code lua}, below it. */
package io.rdbkit.converter.function;
