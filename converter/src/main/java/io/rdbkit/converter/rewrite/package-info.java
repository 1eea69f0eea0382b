/**
 * Turns records into the records of a target, copying what needs no change. It may use every internal package but
 * {@code reshape} and {@code batch}.
 */
package io.rdbkit.converter.rewrite;
