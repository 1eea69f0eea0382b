/** Writes the memory report as one page. It uses only the root package. */
package io.rdbkit.inspector.survey.html;
