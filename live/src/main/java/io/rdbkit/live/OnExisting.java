package io.rdbkit.live;

/** What a load does where the server has a key or a function library of the same name already. */
public enum OnExisting {
    /** Writes nothing at all. */
    STOP,
    /** Keeps the server's. */
    SKIP,
    /** Puts the input's in its place, in one step. */
    REPLACE
}
