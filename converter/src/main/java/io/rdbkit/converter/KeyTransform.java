package io.rdbkit.converter;

import java.io.IOException;

/**
 * A caller's own change to keys. It sees each key that passes the filter, as it is in the input; the other options then
 * apply to the result. A value that it does not replace is still copied as stored, even if it was read.
 *
 * <p>Several threads call a transform at once, in no particular order. It may be called more than once for a key, and
 * must then do the same.
 */
@FunctionalInterface
public interface KeyTransform {
    /** Changes the key, or leaves it alone. An exception stops the run. */
    void apply(KeyEdit key) throws IOException;
}
