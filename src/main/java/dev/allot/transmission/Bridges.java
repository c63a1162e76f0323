package dev.allot.transmission;

import dev.allot.grid.Grid;
import dev.allot.grid.PowerFlow;
import java.util.Arrays;
import java.util.BitSet;

/** Finds the lines that are the only way between their ends, by Tarjan's search. A parallel line is another way. */
final class Bridges {
    private Bridges() {}

    static BitSet of(Grid grid) {
        PowerFlow lines = grid.powerFlow();
        int buses = grid.buses().size();
        // Each line has two ends, numbered 2k and 2k + 1, and each bus a list of those at it.
        int[] nextEnd = new int[buses];
        Arrays.fill(nextEnd, -1);
        int[] laterEnd = new int[2 * lines.from().length];
        for (int end = 0; end < laterEnd.length; end++) {
            if (lines.susceptances()[end / 2] != 0) {
                laterEnd[end] = nextEnd[busAt(lines, end)];
                nextEnd[busAt(lines, end)] = end;
            }
        }
        int[] visited = new int[buses];
        int[] earliest = new int[buses];
        int[] cameBy = new int[buses];
        BitSet bridges = new BitSet();
        int clock = 0;
        for (int root = 0; root < buses; root++) {
            if (visited[root] > 0) {
                continue;
            }
            visited[root] = earliest[root] = ++clock;
            cameBy[root] = -1;
            for (int bus = root; bus != root || nextEnd[bus] >= 0; ) {
                int end = nextEnd[bus];
                if (end < 0) {
                    int parent = busAt(lines, cameBy[bus] ^ 1);
                    bridges.set(cameBy[bus] / 2, earliest[bus] > visited[parent]);
                    earliest[parent] = Math.min(earliest[parent], earliest[bus]);
                    bus = parent;
                    continue;
                }
                nextEnd[bus] = laterEnd[end];
                int other = busAt(lines, end ^ 1);
                if (visited[other] == 0) {
                    visited[other] = earliest[other] = ++clock;
                    cameBy[other] = end ^ 1;
                    bus = other;
                } else if (end != cameBy[bus]) {
                    earliest[bus] = Math.min(earliest[bus], visited[other]);
                }
            }
        }
        return bridges;
    }

    private static int busAt(PowerFlow lines, int end) {
        return (end % 2 == 0 ? lines.from() : lines.to())[end / 2];
    }
}
