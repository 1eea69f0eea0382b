/**
 * What a URL stands for: one server or a cluster's masters, their release, and which of them has a key. It uses
 * {@code wire}.
 */
package io.rdbkit.live.topology;
