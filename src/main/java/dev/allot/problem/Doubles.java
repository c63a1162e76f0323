package dev.allot.problem;

/**
 * Small operations on doubles that the JDK 17 library lacks.
 *
 * <p>Internal: public only for use within Allot.
 */
public final class Doubles {
    private Doubles() {}

    /** NaN goes to {@code min}. */
    public static double clip(double x, double min, double max) {
        return x > min ? (x < max ? x : max) : min;
    }

    /** The middle of the doubles from low to high by count, so that 64 halvings close any interval. */
    public static double between(double low, double high) {
        long a = rank(low);
        long b = rank(high);
        long middle = (a >> 1) + (b >> 1) + (a & b & 1);
        return middle < 0 ? -Double.longBitsToDouble(-middle) : Double.longBitsToDouble(middle);
    }

    private static long rank(double x) {
        long bits = Double.doubleToRawLongBits(Math.abs(x));
        return x < 0 ? -bits : bits;
    }

    /** The short decimal that x is but for the rounding of numbers of this size, or else x: 10, not 10.000000000000007. */
    public static double tidy(double x, double size) {
        if (x == Math.rint(x) || !(size > 1e-12 && size < 1e9)) {
            return x + 0.0;
        }
        double perUnit = Math.pow(10, 9 - Math.floor(Math.log10(size)));
        double rounded = Math.rint(x * perUnit) / perUnit;
        return Math.abs(rounded - x) <= 2e-14 * size ? rounded + 0.0 : x;
    }
}
