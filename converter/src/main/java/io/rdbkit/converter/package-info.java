/**
 * Writes snapshots for other servers. Start at {@link io.rdbkit.converter.Converter}; {@code Splitter}, {@code Merger}
 * and {@code BatchConverter} take the same options.
 *
 * <p>Later releases may add constants to any enum here, and methods to any interface that says not to implement it.
 */
@NullMarked
package io.rdbkit.converter;

import org.jspecify.annotations.NullMarked;
