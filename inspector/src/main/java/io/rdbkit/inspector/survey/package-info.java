/** Says what a snapshot holds and what it costs. It may use {@code text}. */
package io.rdbkit.inspector.survey;
