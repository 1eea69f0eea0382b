/** The {@code rdbkit} command: arguments, progress, messages and exit codes. It is no API. */
@NullMarked
package io.rdbkit.cli;

import org.jspecify.annotations.NullMarked;
