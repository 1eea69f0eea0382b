/**
 * Checks a log's commands, and finds the whole ones in a damaged log. A <em>frame</em> is the bytes of one command or
 * annotation, a <em>run</em> is frames that follow each other directly, and a <em>gap</em> is what lies between two
 * runs. It uses no other package of this module but the root.
 */
package io.rdbkit.inspector.check.log;
