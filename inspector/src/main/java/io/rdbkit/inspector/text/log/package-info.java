/** Lists and filters a log's commands. It uses no other package of this module but the root. */
package io.rdbkit.inspector.text.log;
