/**
 * Turns what a server holds into a snapshot in a temporary file: by replication, or else key by key. Values that are
 * read with plain commands go through the converter's encoder, and a cluster's masters are joined by its merge. It uses
 * {@code wire} and {@code topology}.
 */
package io.rdbkit.live.read;
