/** Rescues the commands of a damaged log. It may use {@code check.log}, which finds them and defines the terms. */
package io.rdbkit.inspector.damage.log;
