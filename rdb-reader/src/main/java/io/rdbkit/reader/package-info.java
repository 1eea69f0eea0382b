/**
 * Reads snapshots. Start at {@link io.rdbkit.reader.RdbReader}.
 *
 * <p>Later releases may add constants to any enum here, and methods to any interface that says not to implement it.
 */
@NullMarked
package io.rdbkit.reader;

import org.jspecify.annotations.NullMarked;
