/**
 * Runs a conversion with several inputs or outputs, and settles repeated keys. It may use every internal package but
 * {@code batch}.
 */
package io.rdbkit.converter.reshape;
