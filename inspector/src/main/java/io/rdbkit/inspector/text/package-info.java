/** Turns records into text and text into records. It may use {@code check}. */
package io.rdbkit.inspector.text;
