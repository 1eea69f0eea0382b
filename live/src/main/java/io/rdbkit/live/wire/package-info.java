/**
 * One connection to one server: its URL, TLS, time-outs and replies. It uses no other package of this module.
 *
 * <p>Jedis connects, negotiates TLS, authenticates and sends single commands. Three things are done here instead. Jedis
 * allocates whatever length a reply declares and holds each reply whole, so replies have a reader with limits. It has
 * no time-out for a write, so the socket has one. And it connects again in silence, with no password and in database 0,
 * so it is given each socket once. Its pools, cluster client and JSON classes are never loaded, and so neither are its
 * own dependencies, SLF4J among them.
 */
package io.rdbkit.live.wire;
