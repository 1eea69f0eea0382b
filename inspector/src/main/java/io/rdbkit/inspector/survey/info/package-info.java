/** Describes a snapshot, and says which servers can load it. It may use {@code tally} and {@code text.log}. */
package io.rdbkit.inspector.survey.info;
