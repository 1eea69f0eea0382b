/** Says whether a snapshot is sound, and how two differ. It uses no other group of this module. */
package io.rdbkit.inspector.check;
