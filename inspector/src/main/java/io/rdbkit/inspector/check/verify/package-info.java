/** Checks every value as a server would when it loads it. It uses no other internal package of this module. */
package io.rdbkit.inspector.check.verify;
