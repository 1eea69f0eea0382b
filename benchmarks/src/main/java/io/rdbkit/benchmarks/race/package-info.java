/** Whole processes, timed against their peers on snapshots that a real server wrote. */
@NullMarked
package io.rdbkit.benchmarks.race;

import org.jspecify.annotations.NullMarked;
