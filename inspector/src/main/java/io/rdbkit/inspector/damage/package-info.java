/** Examines and rescues damaged files. It may use {@code check} and {@code text}. */
package io.rdbkit.inspector.damage;
