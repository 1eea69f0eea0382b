/**
 * Snapshots and payloads that are put together from single records, as by an import or a caller's own program. It may
 * use {@code encode}, {@code rewrite}, {@code function}, {@code file} and what those use.
 */
package io.rdbkit.converter.write;
