/** Counts losses and remarks, with samples, and words them. It may use {@code target} and {@code spill}. */
package io.rdbkit.converter.report;
