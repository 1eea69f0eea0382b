/**
 * Undoes damage that is reversible, with the snapshot's checksum as the proof. It may use {@code check}.
 *
 * <p>The <em>syndrome</em> is the stored checksum XOR the computed one. A CRC is linear, so the syndrome depends only on
 * what was changed and on how far from the end that is, and not on the rest of the file.
 */
package io.rdbkit.inspector.damage.repair;
