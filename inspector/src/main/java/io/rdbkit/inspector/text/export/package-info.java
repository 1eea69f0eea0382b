/** Drives an export in any format, with its filters and edits. The formats plug into it, and it uses none of them. */
package io.rdbkit.inspector.text.export;
