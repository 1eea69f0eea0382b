/** The one table of what each target can hold, and which target wrote a file. It uses no other internal package. */
package io.rdbkit.converter.target;
