/** Turns records into text and text into records. It may use {@code check} and {@code survey}. */
package io.rdbkit.inspector.text;
