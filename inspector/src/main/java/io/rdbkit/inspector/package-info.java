/**
 * Answers questions about snapshots. Each command is a class with static methods, which take options and return a
 * report: {@code Describer}, {@code Verifier}, {@code Differ}, {@code Exporter}, {@code Importer}, {@code
 * MemoryEstimator}, {@code HtmlReporter}, {@code Explainer} and {@code Salvager}.
 *
 * <p>Later releases may add constants to any enum here, and methods to any interface that says not to implement it.
 */
@NullMarked
package io.rdbkit.inspector;

import org.jspecify.annotations.NullMarked;
