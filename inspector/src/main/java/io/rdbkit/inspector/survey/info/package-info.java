/** Describes a snapshot, and says which servers can load it. It may use {@code tally}. */
package io.rdbkit.inspector.survey.info;
