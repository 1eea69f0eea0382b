/** Groups keys by the prefixes of their names, in bounded memory. It uses only the root package. */
package io.rdbkit.inspector.survey.prefix;
