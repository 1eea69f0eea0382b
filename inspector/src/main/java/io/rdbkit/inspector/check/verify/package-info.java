/** Checks every value as a server would when it loads it. It may use {@code check.log}. */
package io.rdbkit.inspector.check.verify;
