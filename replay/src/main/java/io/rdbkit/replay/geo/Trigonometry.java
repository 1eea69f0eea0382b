package io.rdbkit.replay.geo;

/**
 * Sines and their like, rounded to the nearest double. Java's may be a unit in the last place away, and the C library
 * that servers use all but never is, so with Java's many a stored distance would differ from the server's.
 */
final class Trigonometry {
    /** A number with about 106 bits, as the sum of two doubles. The first is the nearest to it. */
    private record Wide(double high, double low) {
        static Wide sum(double a, double b) {
            double sum = a + b;
            double bTaken = sum - a;
            return new Wide(sum, (a - (sum - bTaken)) + (b - bTaken));
        }

        Wide plus(Wide other) {
            Wide highs = sum(high, other.high);
            return sum(highs.high, highs.low + low + other.low);
        }

        Wide times(double factor) {
            double product = high * factor;
            return sum(product, Math.fma(high, factor, -product) + low * factor);
        }

        Wide over(double divisor) {
            double quotient = high / divisor;
            return sum(quotient, (Math.fma(-quotient, divisor, high) + low) / divisor);
        }
    }

    private Trigonometry() {}

    /** For an angle of at most a half turn either way, as is that of {@link #cos}. */
    static double sin(double angle) {
        return series(angle, 1).high;
    }

    static double cos(double angle) {
        return series(angle, 0).high;
    }

    /** Corrects Java's result by one step of Newton's method. */
    static double asin(double sine) {
        double angle = StrictMath.asin(Math.min(sine, 1));
        return sine >= 1 ? angle : angle - series(angle, 1).plus(new Wide(-sine, 0)).high / StrictMath.cos(angle);
    }

    /** Corrects Java's result by the angle between it and the point. */
    static double atan2(double y, double x) {
        double angle = StrictMath.atan2(y, x);
        double error = series(angle, 0).times(y).plus(series(angle, 1).times(-x)).high;
        return error == 0 ? angle : angle + error / StrictMath.hypot(x, y);
    }

    /** Taylor's series for the cosine, whose first power is 0, or for the sine. */
    private static Wide series(double angle, int firstPower) {
        Wide term = new Wide(firstPower == 0 ? 1 : angle, 0);
        Wide sum = term;
        for (int power = firstPower + 2; Math.abs(term.high) > Math.abs(sum.high) * 0x1p-72; power += 2) {
            term = term.times(angle).times(-angle).over(power * (power - 1.0));
            sum = sum.plus(term);
        }
        return sum;
    }
}
