package io.rdbkit.replay.geo;

import static io.rdbkit.replay.geo.Position.DEGREE;

import java.util.List;

/** What a search covers. Distances are counted from its centre. */
public sealed interface Area {
    /** Degrees that hold an area. West and east may lie past 180. */
    record Bounds(double west, double south, double east, double north) {
        static Bounds around(Position centre, double metresAcross, double metresAlong) {
            double along = metresAlong / Position.EARTH_RADIUS_METRES / DEGREE;
            double nearestPole = Math.abs(centre.latitude()) + along;
            double across = nearestPole >= 90
                    ? 180
                    : metresAcross / Position.EARTH_RADIUS_METRES / StrictMath.cos(nearestPole * DEGREE) / DEGREE;
            return new Bounds(
                    centre.longitude() - across,
                    centre.latitude() - along,
                    centre.longitude() + across,
                    centre.latitude() + along);
        }
    }

    Position centre();

    Bounds bounds();

    /** How far the area's furthest corner is from its centre. */
    double reachMetres();

    boolean contains(Position position);

    /** All within a distance. */
    record Circle(@Override Position centre, @Override double reachMetres) implements Area {
        @Override
        public Bounds bounds() {
            return Bounds.around(centre, reachMetres, reachMetres);
        }

        @Override
        public boolean contains(Position position) {
            return centre.metresTo(position) <= reachMetres;
        }
    }

    /** A box whose width is measured at the latitude of each position. */
    record Box(@Override Position centre, double widthMetres, double heightMetres) implements Area {
        @Override
        public Bounds bounds() {
            return Bounds.around(centre, widthMetres / 2, heightMetres / 2);
        }

        @Override
        public double reachMetres() {
            return StrictMath.hypot(widthMetres, heightMetres) / 2;
        }

        @Override
        public boolean contains(Position position) {
            return centre.metresNorthOrSouthTo(position) <= heightMetres / 2
                    && position.metresTo(new Position(centre.longitude(), position.latitude())) <= widthMetres / 2;
        }
    }

    /** A polygon whose edges are straight on a flat map of degrees. */
    record Polygon(@Override Position centre, @Override Bounds bounds, List<Position> corners) implements Area {
        /** The centre lies in the direction of the corners' sum, as vectors from the middle of the Earth. */
        public static Polygon of(List<Position> corners) {
            double x = 0;
            double y = 0;
            double z = 0;
            Bounds bounds = new Bounds(180, 90, -180, -90);
            for (Position corner : corners) {
                double fromAxis = Trigonometry.cos(corner.latitude() * DEGREE);
                x += fromAxis * Trigonometry.cos(corner.longitude() * DEGREE);
                y += fromAxis * Trigonometry.sin(corner.longitude() * DEGREE);
                z += Trigonometry.sin(corner.latitude() * DEGREE);
                bounds = new Bounds(
                        Math.min(bounds.west, corner.longitude()),
                        Math.min(bounds.south, corner.latitude()),
                        Math.max(bounds.east, corner.longitude()),
                        Math.max(bounds.north, corner.latitude()));
            }
            Position centre = new Position(
                    Trigonometry.atan2(y, x) / DEGREE, Trigonometry.atan2(z, Math.sqrt(x * x + y * y)) / DEGREE);
            return new Polygon(centre, bounds, corners);
        }

        @Override
        public double reachMetres() {
            double reach = 0;
            for (int corner = 0; corner < 4; corner++) {
                Position position = new Position(
                        corner < 2 ? bounds.west : bounds.east, corner % 2 == 0 ? bounds.south : bounds.north);
                reach = Math.max(reach, centre.metresTo(position));
            }
            return reach;
        }

        /** A position is inside if an odd number of edges pass to its east. */
        @Override
        public boolean contains(Position position) {
            int edgesToEast = 0;
            Position from = corners.get(corners.size() - 1);
            for (Position to : corners) {
                if ((from.latitude() > position.latitude()) != (to.latitude() > position.latitude())) {
                    double share = (position.latitude() - to.latitude()) / (from.latitude() - to.latitude());
                    double crossing = to.longitude() + share * (from.longitude() - to.longitude());
                    edgesToEast += crossing > position.longitude() ? 1 : 0;
                }
                from = to;
            }
            return edgesToEast % 2 == 1;
        }
    }
}
