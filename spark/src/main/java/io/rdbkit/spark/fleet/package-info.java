/** Internal: the conversion of many snapshots. */
@NullMarked
package io.rdbkit.spark.fleet;

import org.jspecify.annotations.NullMarked;
