package dev.allot.bench;

import dev.allot.mesh.MeshRules;
import dev.allot.mesh.Site;
import dev.allot.mesh.simulation.Storm;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** The tests' storms of faults, on meshes up to the largest. The real supply is checked after every step. An argument picks one size. */
public final class MeshStorms {
    private MeshStorms() {}

    public static void main(String[] args) {
        for (int[] run : new int[][] {{8, 200}, {32, 20}, {Site.MOST_SITES, 2}}) {
            if (args.length > 0 && run[0] != Integer.parseInt(args[0])) {
                continue;
            }
            List<Storm> storms = LongStream.range(0, run[1])
                    .mapToObj(seed -> new Storm(seed, run[0]))
                    .toList();
            Map<Storm.End, Long> ends = storms.parallelStream()
                    .map(Storm::run)
                    .collect(Collectors.groupingBy(end -> end, Collectors.counting()));
            double worst = storms.stream()
                    .filter(storm -> storm.rules.maxInFlight() == MeshRules.DEFAULT.maxInFlight())
                    .mapToDouble(storm -> storm.mesh.supply.worst)
                    .max()
                    .orElse(Double.NaN);
            System.out.printf("%d sites: %s; at the default, at worst %.1f%% short%n", run[0], ends, 100 * worst);
        }
    }
}
