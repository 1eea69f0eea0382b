/** Groups keys by the prefixes of their names, in bounded memory. It may use {@code tally}. */
package io.rdbkit.inspector.survey.prefix;
