package io.rdbkit.replay.geo;

import static io.rdbkit.encodings.internal.GeoHash.AXIS_BITS;
import static io.rdbkit.encodings.internal.GeoHash.MAX_LATITUDE;
import static io.rdbkit.encodings.internal.GeoHash.MAX_LONGITUDE;

import io.rdbkit.encodings.internal.GeoHash;
import io.rdbkit.replay.value.SortedSetValue;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds a sorted set's members in an area. The scores in one cell of a coarse grid are one range, so it looks only at
 * the nine cells round the centre. {@code COUNT n ANY} keeps the first that are found, so the size of the cells and the
 * order of the visits are those that a server shows.
 */
public final class AreaSearch {
    /** A member in the area, and how far it is from the centre. */
    public record Match(long entry, double metres) {}

    private static final double HALF_EQUATOR_METRES = 20037726.37;

    /** Steps to the east and to the north. */
    private static final int[][] VISITS = {{0, 0}, {0, 1}, {0, -1}, {1, 0}, {-1, 0}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}
    };

    private AreaSearch() {}

    /** Stops after {@code limit} matches. */
    public static List<Match> find(SortedSetValue set, Area area, long limit) {
        int gridBits = gridBitsFor(area);
        int shift = 2 * (AXIS_BITS - gridBits);
        List<Match> matches = new ArrayList<>();
        for (long cell : cellsAround(area.centre(), gridBits)) {
            int start = set.countWhile(entry -> set.score(entry) < (double) (cell << shift));
            int end = set.countWhile(entry -> set.score(entry) < (double) ((cell + 1) << shift));
            for (int rank = start; rank < end && matches.size() < limit; rank++) {
                long entry = set.entryAt(rank);
                Position position = Position.ofScore(set.score(entry));
                if (area.contains(position)) {
                    matches.add(new Match(entry, area.centre().metresTo(position)));
                }
            }
        }
        return matches;
    }

    /** A cell is at least four times as wide as the area reaches, more where cells get narrow, and nine hold the area. */
    private static int gridBitsFor(Area area) {
        double latitude = Math.abs(area.centre().latitude());
        double halvings = Math.ceil(StrictMath.log(HALF_EQUATOR_METRES / area.reachMetres()) / StrictMath.log(2));
        int bits = (int) Math.max(1, Math.min(AXIS_BITS, halvings - (latitude > 80 ? 3 : latitude > 66 ? 2 : 1)));
        while (bits > 1 && !isHeld(area, bits)) {
            bits--;
        }
        return bits;
    }

    private static boolean isHeld(Area area, int gridBits) {
        Area.Bounds bounds = area.bounds();
        long column = column(area.centre().longitude(), gridBits);
        long row = row(area.centre().latitude(), gridBits);
        return column(bounds.west(), gridBits) >= column - 1
                && column(bounds.east(), gridBits) <= column + 1
                && row(bounds.south(), gridBits) >= row - 1
                && row(bounds.north(), gridBits) <= row + 1;
    }

    private static Set<Long> cellsAround(Position centre, int gridBits) {
        long mask = (1L << gridBits) - 1;
        Set<Long> cells = new LinkedHashSet<>();
        for (int[] step : VISITS) {
            long column = column(centre.longitude(), gridBits) + step[0];
            cells.add(GeoHash.ofCell(column & mask, (row(centre.latitude(), gridBits) + step[1]) & mask));
        }
        return cells;
    }

    private static long column(double longitude, int gridBits) {
        return (long) Math.floor(Math.scalb((longitude + MAX_LONGITUDE) / (2 * MAX_LONGITUDE), gridBits));
    }

    private static long row(double latitude, int gridBits) {
        return (long) Math.floor(Math.scalb((latitude + MAX_LATITUDE) / (2 * MAX_LATITUDE), gridBits));
    }
}
