package io.rdbkit.encodings.internal;

/**
 * A position as the score of a sorted set. The map is a grid of 2^26 columns and as many rows, from the south-west. The
 * score has a column's bits in its odd places and a row's in its even ones, and stands for the middle of that cell:
 * 3479099956230698 is 13.361389 east, 38.115556 north.
 */
public final class GeoHash {
    /** How many bits a column or a row has. */
    public static final int AXIS_BITS = 26;

    public static final double MAX_LONGITUDE = 180;

    /** Where the Web Mercator projection ends. */
    public static final double MAX_LATITUDE = 85.05112878;

    private GeoHash() {}

    public static double longitude(long bits) {
        return middleOf(evenBits(bits >>> 1), MAX_LONGITUDE);
    }

    public static double latitude(long bits) {
        return middleOf(evenBits(bits), MAX_LATITUDE);
    }

    /** The bits of a cell. With shorter numbers, they are the start of the scores in a cell of a coarser grid. */
    public static long ofCell(long column, long row) {
        long bits = 0;
        for (int bit = 0; bit < AXIS_BITS; bit++) {
            bits |= (column >> bit & 1) << (2 * bit + 1) | (row >> bit & 1) << (2 * bit);
        }
        return bits;
    }

    private static long evenBits(long bits) {
        long number = 0;
        for (int bit = 0; bit < Integer.SIZE; bit++) {
            number |= (bits >>> (2 * bit) & 1) << bit;
        }
        return number;
    }

    private static double middleOf(long cell, double limit) {
        double low = -limit + Math.scalb((double) cell, -AXIS_BITS) * (2 * limit);
        double high = -limit + Math.scalb((double) (cell + 1), -AXIS_BITS) * (2 * limit);
        return Math.min((low + high) / 2, limit);
    }
}
