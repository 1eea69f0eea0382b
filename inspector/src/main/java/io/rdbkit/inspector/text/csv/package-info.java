/**
 * Writes CSV tables that are safe in a spreadsheet: of each key's memory, of growth, and of every element. It may use
 * {@code text.export}, {@code survey.model} and {@code survey.memory}.
 */
package io.rdbkit.inspector.text.csv;
