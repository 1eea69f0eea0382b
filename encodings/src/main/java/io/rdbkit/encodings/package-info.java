/**
 * Redis's compact encodings on byte arrays. Edit with {@link io.rdbkit.encodings.Listpack} and {@link
 * io.rdbkit.encodings.Ziplist}, or read in place with an {@link io.rdbkit.encodings.EntryCursor}.
 *
 * <p>Later releases may add constants to any enum here, and methods to any interface that says not to implement it.
 */
@NullMarked
package io.rdbkit.encodings;

import org.jspecify.annotations.NullMarked;
