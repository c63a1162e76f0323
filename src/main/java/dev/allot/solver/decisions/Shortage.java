package dev.allot.solver.decisions;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.dispatch.Safety;
import dev.allot.problem.Notice;
import dev.allot.problem.Sum;
import dev.allot.problem.Text;
import dev.allot.solver.vertex.Explanation;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Names what the nearest mix of plans falls short of, once a search has proved that no plan exists. */
final class Shortage {
    private static final int MOST_NAMED = 10;

    private final Fleet fleet;
    private double[] least = {};
    private @Nullable Decider stuck;

    Shortage(Fleet fleet) {
        this.fleet = fleet;
    }

    /** Notes why a part of the search is infeasible. */
    void note(Relaxation relaxation, boolean isWholeJob) {
        double[] misses = relaxation.master.misses;
        stuck = isWholeJob ? relaxation.stuck : stuck;
        if (relaxation.stuck == null
                && Sum.ofSizes(misses) > Safety.TOLERANCE * fleet.scale
                && (least.length == 0 || Sum.ofSizes(misses) < Sum.ofSizes(least))) {
            least = misses.clone();
        }
    }

    List<Notice> notices(Runnable interruption) {
        if (stuck != null) {
            String id = fleet.dispatch.agents().id(stuck.agent);
            return List.of(Notice.Code.UNIT_STUCK.of(
                    quote(id)
                            + " cannot keep its own rules. Check its state before the first period, its minimum times, limits and ramps against its bounds.",
                    List.of(id)));
        }
        List<Notice> causes = Explanation.of(fleet.rest, fleet.scale, interruption);
        if (!causes.isEmpty()) {
            return causes;
        }
        int periods = fleet.periods();
        List<String> misses = new ArrayList<>();
        for (int k = 0; k < least.length; k++) {
            if (Math.abs(least[k]) > 1e-6 * Sum.ofSizes(least)) {
                boolean isReserve = k / periods == fleet.feeds;
                String bus = isReserve ? null : fleet.rest.rules(k / periods).bus();
                misses.add(
                        (isReserve ? "a shortfall of reserve of " : least[k] > 0 ? "a shortfall of " : "a surplus of ")
                                + show(new BigDecimal(Math.abs(least[k]), new MathContext(5)).doubleValue())
                                + fleet.dispatch.horizon().during(k % periods)
                                + (bus == null ? "" : " at bus " + quote(bus)));
            }
        }
        return List.of(
                Notice.Code.TOTALS_UNMET.of("No choice of which units run, and which way stores go, keeps every limit."
                        + (misses.isEmpty()
                                ? ""
                                : " The nearest that was tried has " + Text.someOf(misses, MOST_NAMED) + ".")
                        + " Change those totals or reserves, shorten minimum times, or add agents."));
    }
}
