/**
 * Turns what users type into options: the command's flags, and lists of keys. It may use {@code edit}, {@code spill} and {@code
 * report}.
 */
package io.rdbkit.converter.flags;
