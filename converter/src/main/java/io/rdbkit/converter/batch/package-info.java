/**
 * Converts a folder of snapshots, with a manifest that lets a rerun skip what is done. It may use every other internal
 * package.
 */
package io.rdbkit.converter.batch;
