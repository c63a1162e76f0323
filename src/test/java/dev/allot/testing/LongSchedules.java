package dev.allot.testing;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Horizon;
import dev.allot.dispatch.Series;
import dev.allot.dispatch.Storage;
import dev.allot.dispatch.UnitRules;
import dev.allot.problem.Agent;
import dev.allot.problem.Quadratic;
import java.util.Random;
import java.util.stream.IntStream;

/** A fleet with ramps, wind and three stores, under a demand that follows the day and the year. */
public final class LongSchedules {
    private LongSchedules() {}

    public static Dispatch hours(int periods, int units, boolean curved) {
        Random random = new Random(1);
        double peak = 130.0 * units;
        Dispatch.Builder job = Dispatch.over(Horizon.hourly(IntStream.range(0, periods)
                .mapToDouble(t -> peak
                        * (0.65
                                + 0.2 * Math.sin(t * Math.PI / 12)
                                + 0.1 * Math.cos(t * Math.PI / 4392)
                                + 0.03 * random.nextDouble()))
                .toArray()));
        for (int i = 0; i < units; i++) {
            double size = 50 + random.nextInt(300);
            job.unit(
                    new Agent(
                            "unit" + i,
                            0,
                            size,
                            new Quadratic(curved ? 2 / size : 0, 10 + 80 * random.nextDouble(), 0)),
                    UnitRules.NONE.withRamps(size * (i % 4 + 1) / 5, size * (i % 4 + 1) / 5));
        }
        job.unit(
                new Agent("wind", 0, peak, Quadratic.linear(0)),
                UnitRules.NONE.withSeries(Series.NONE.withMax(IntStream.range(0, periods)
                        .mapToDouble(t -> peak * 0.2 * (1 + Math.sin(t / 17.0)))
                        .toArray())));
        for (int k = 1; k <= 3; k++) {
            job.unit(
                    new Agent("store" + k, -peak / 40, peak / 40, Quadratic.linear(0)),
                    UnitRules.NONE.withStorage(new Storage(k * k * peak / 20, peak / 40).withEfficiencies(0.9, 0.95)));
        }
        return job.build();
    }
}
