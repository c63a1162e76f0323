package dev.allot.solver.simplex;

/** A set of numbers that gives up its least or greatest quickly, even where few of very many are in it. */
final class Worklist {
    private long[] words = new long[1];

    /** A bit for each word that is not 0. */
    private long[] summary = new long[1];

    /** It must be empty. */
    void makeRoom(int size) {
        words = new long[size / 64 + 1];
        summary = new long[words.length / 64 + 1];
    }

    void add(int number) {
        words[number >> 6] |= 1L << number;
        summary[number >> 12] |= 1L << (number >> 6);
    }

    /** −1 if it is empty. None may be below {@code from}. */
    int takeLeast(int from) {
        for (int block = from >> 12; block < summary.length; block++) {
            if (summary[block] != 0) {
                int word = (block << 6) + Long.numberOfTrailingZeros(summary[block]);
                return take((word << 6) + Long.numberOfTrailingZeros(words[word]));
            }
        }
        return -1;
    }

    /** −1 if it is empty. None may be above {@code from}. */
    int takeGreatest(int from) {
        for (int block = from >> 12; block >= 0; block--) {
            if (summary[block] != 0) {
                int word = (block << 6) + 63 - Long.numberOfLeadingZeros(summary[block]);
                return take((word << 6) + 63 - Long.numberOfLeadingZeros(words[word]));
            }
        }
        return -1;
    }

    private int take(int number) {
        words[number >> 6] &= ~(1L << number);
        if (words[number >> 6] == 0) {
            summary[number >> 12] &= ~(1L << (number >> 6));
        }
        return number;
    }
}
