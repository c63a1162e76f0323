package dev.allot.network;

import java.util.Arrays;

/** An undirected link as one long, lower end first, so that sorting links is sorting numbers. */
final class Pairs {
    private Pairs() {}

    static long of(int one, int other) {
        return (long) Math.min(one, other) << 32 | Math.max(one, other);
    }

    static int low(long pair) {
        return (int) (pair >>> 32);
    }

    static int high(long pair) {
        return (int) pair;
    }

    /** The different pairs, rising. A counting sort by the lower end leaves only short runs to sort. */
    static long[] sortedDistinct(long[] pairs, int agents) {
        int[] next = new int[agents + 1];
        for (long pair : pairs) {
            next[low(pair) + 1]++;
        }
        for (int i = 0; i < agents; i++) {
            next[i + 1] += next[i];
        }
        long[] sorted = new long[pairs.length];
        for (long pair : pairs) {
            sorted[next[low(pair)]++] = pair;
        }
        int size = 0;
        int start = 0;
        for (int i = 0; i < agents; i++) {
            if (next[i] - start > 1) {
                Arrays.sort(sorted, start, next[i]);
            }
            for (; start < next[i]; start++) {
                if (size == 0 || sorted[size - 1] != sorted[start]) {
                    sorted[size++] = sorted[start];
                }
            }
        }
        return size == sorted.length ? sorted : Arrays.copyOf(sorted, size);
    }
}
