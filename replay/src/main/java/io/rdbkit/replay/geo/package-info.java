/** Positions on the globe, and the search of a sorted set for those in an area. This package uses {@code value}. */
package io.rdbkit.replay.geo;
