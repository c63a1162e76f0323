package dev.allot.testing;

import dev.allot.commitment.Commitment;
import dev.allot.commitment.Commitments;
import dev.allot.commitment.Reserves;
import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Horizon;
import dev.allot.dispatch.UnitRules;
import dev.allot.problem.Agent;
import dev.allot.problem.Quadratic;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded fleets of units that can be off, under a daily demand with a reserve. */
public final class Fleets {
    private Fleets() {}

    public static Dispatch day(int units, int periods) {
        Random random = new Random(2);
        double[] totals = IntStream.range(0, periods)
                .mapToDouble(t -> units * (90 + 30 * Math.sin(t * Math.PI / 12)))
                .toArray();
        Dispatch.Builder job = Dispatch.over(Horizon.hourly(totals));
        Map<String, Commitment> rules = new HashMap<>();
        for (int i = 0; i < units; i++) {
            double size = 50 + random.nextInt(300);
            job.unit(
                    new Agent("unit" + i, 0.4 * size, size, new Quadratic(0, 10 + 60 * random.nextDouble(), 3 * size)),
                    UnitRules.NONE.withRamps(size / 2, size / 2));
            rules.put(
                    "unit" + i,
                    Commitment.FREE
                            .withMinimumTimes(1 + i % 5, 1 + i % 4)
                            .withState(i % 2 == 0, 9)
                            .withCosts(20 * size, 0));
        }
        return job.constraint(new Commitments(rules))
                .constraint(new Reserves(
                        Arrays.stream(totals).map(total -> total / 20).toArray(), rules.keySet()))
                .build();
    }
}
