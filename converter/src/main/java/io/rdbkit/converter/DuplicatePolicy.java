package io.rdbkit.converter;

/**
 * What happens when a merge, a move of databases or a renaming brings together keys of the same name, or different function
 * libraries or module data of the same name. Values are never combined.
 */
public enum DuplicatePolicy {
    /** The run stops with a {@link DataLossException}. This is the default. */
    STOP,
    /** The one that is read first is kept. Inputs are read in the order given. */
    FIRST,
    /** The one that is read last is kept. */
    LAST
}
