/** Decides and counts losses and remarks, and words them. It may use {@code target} and {@code function}. */
package io.rdbkit.converter.report;
