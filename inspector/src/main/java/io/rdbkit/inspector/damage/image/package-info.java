/**
 * Finds every snapshot and fragment of one in a disk image. It may use {@code damage.repair}, for checksums.
 *
 * <p>A <em>piece</em> is one such find. A <em>landmark</em> is where one may start: a magic, a gzip member that expands
 * to a magic, or several keys in a row.
 */
package io.rdbkit.inspector.damage.image;
