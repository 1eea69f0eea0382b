/**
 * Runs the top level of a Lua 5.1 library within a budget, to learn which functions it registers. It uses no other
 * internal package.
 */
package io.rdbkit.converter.function.lua;
