/** Counts keys and bytes by type and database. It uses only the root package. */
package io.rdbkit.inspector.survey.tally;
