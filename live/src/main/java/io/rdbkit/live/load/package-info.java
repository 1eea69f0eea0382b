/**
 * A load, in four steps. The converter writes the input for the server's release into a temporary file, the <i>staged</i>
 * snapshot. A preflight reads that, and finds all that would go wrong. The sender then pipelines its records to the
 * masters, and a check reads them back. It uses {@code wire}, {@code topology} and {@code read}.
 *
 * <p>Staging means that what is sent is what was examined, whatever the input, and that a key can be sent again from its
 * offset alone. A key that takes several commands is built <i>aside</i>, under a temporary name, and renamed when whole.
 */
package io.rdbkit.live.load;
