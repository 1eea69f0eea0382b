/** Writes records as the commands that recreate them. It may use {@code export}. */
package io.rdbkit.inspector.text.resp;
