/** Says what a snapshot holds and what it costs. It may use {@code check}. */
package io.rdbkit.inspector.survey;
