package dev.allot.network;

/**
 * SplitMix64 random numbers. A seed must give the same network on every JDK, also to a job resumed on another machine,
 * and link loss needs the number for any iteration directly; the JDK's generators promise neither.
 */
final class Draws {
    private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

    private final long seed;
    private long drawn;

    Draws(long seed) {
        this.seed = seed;
    }

    /** The number at a position of a seed's stream. */
    static long at(long seed, long position) {
        long z = seed + (position + 1) * GOLDEN_GAMMA;
        z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }

    /** In [0, 1). */
    static double fraction(long draw) {
        return (draw >>> 11) * 0x1p-53;
    }

    double nextFraction() {
        return fraction(at(seed, drawn++));
    }

    /** 0 to size − 1 in random order. */
    int[] permutation(int size) {
        int[] order = new int[size];
        for (int i = 0; i < size; i++) {
            int j = (int) (((at(seed, drawn++) >>> 32) * (i + 1)) >>> 32);
            order[i] = order[j];
            order[j] = i;
        }
        return order;
    }
}
