package io.rdbkit.replay.geo;

import io.rdbkit.encodings.internal.GeoHash;

/** A place on a round Earth, in degrees. */
public record Position(double longitude, double latitude) {
    /** The radius that servers use. */
    static final double EARTH_RADIUS_METRES = 6372797.560856;

    static final double DEGREE = Math.PI / 180;

    public static Position ofScore(double score) {
        return new Position(GeoHash.longitude((long) score), GeoHash.latitude((long) score));
    }

    /** The haversine formula. A distance may become a score, so every step rounds as it does in a server. */
    double metresTo(Position other) {
        double across = Trigonometry.sin((other.longitude * DEGREE - longitude * DEGREE) / 2);
        if (across == 0) {
            return metresNorthOrSouthTo(other);
        }
        double along = Trigonometry.sin((other.latitude * DEGREE - latitude * DEGREE) / 2);
        double narrowing = Trigonometry.cos(latitude * DEGREE) * Trigonometry.cos(other.latitude * DEGREE);
        return 2 * EARTH_RADIUS_METRES * Trigonometry.asin(Math.sqrt(along * along + narrowing * across * across));
    }

    double metresNorthOrSouthTo(Position other) {
        return EARTH_RADIUS_METRES * Math.abs(other.latitude * DEGREE - latitude * DEGREE);
    }
}
