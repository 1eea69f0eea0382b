/**
 * One replay, in four steps. It <i>surveys</i> the commands for the keys that they touch, <i>divides</i> the snapshot into
 * those keys, which it holds, and the rest, which go to a temporary file as they are stored; <i>applies</i> the commands;
 * and adds the held keys to that file. A <i>lone</i> key takes the last three steps at once. This package uses all others
 * of the module.
 */
package io.rdbkit.replay.run;
