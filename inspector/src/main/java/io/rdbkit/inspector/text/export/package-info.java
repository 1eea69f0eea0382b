/** Drives an export in any format, and writes numbers as text. The formats plug into it. */
package io.rdbkit.inspector.text.export;
