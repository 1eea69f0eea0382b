/**
 * A running server or cluster as an input and as a destination. {@link io.rdbkit.live.Server} names one and reads it,
 * and {@link io.rdbkit.live.Loader} loads a snapshot into it.
 */
package io.rdbkit.live;
