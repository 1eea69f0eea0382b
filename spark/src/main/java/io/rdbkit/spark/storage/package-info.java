/** Internal: finding and opening files through Hadoop. */
@NullMarked
package io.rdbkit.spark.storage;

import org.jspecify.annotations.NullMarked;
