/** Internal: snapshots as rows. */
@NullMarked
package io.rdbkit.spark.table;

import org.jspecify.annotations.NullMarked;
