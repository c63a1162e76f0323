package dev.allot.solver.vertex;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Storage;
import dev.allot.dispatch.UnitRules;
import dev.allot.grid.Line;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import dev.allot.solver.simplex.Simplex;
import dev.allot.transmission.Outages;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Solves a dispatch that seems infeasible for the least that it must break, to prove that and name the cause. */
public final class Explanation {
    /** A shortfall proves infeasibility only above this fraction of the scale, which rounding cannot reach. */
    private static final double LEAST_PROOF = 1e-11;

    private static final int MOST_NAMED = 30;

    private Explanation() {}

    /** Empty if no cause can be proved: the job may be feasible after all. */
    public static List<Notice> of(Dispatch dispatch, double scale, Runnable interruption) {
        for (Aim aim : dispatch.grid() == null ? List.of(Aim.SHORTFALL) : List.of(Aim.SHORTFALL, Aim.OVERLOAD)) {
            VertexSolve solve = new VertexSolve(dispatch, aim, scale, interruption)
                    .from(new double[dispatch.periods()][dispatch.islandCount()]);
            if (solve.finish() == Simplex.Status.OPTIMAL && solve.rawBound() > LEAST_PROOF * scale) {
                Diagnosis diagnosis = new Diagnosis(dispatch, solve.answer());
                Optional<Notice> cause = aim == Aim.SHORTFALL
                        ? diagnosis.totals().or(diagnosis::levels).or(diagnosis::reserves)
                        : diagnosis.lines();
                if (cause.isPresent()) {
                    return Stream.concat(
                                    cause.stream(),
                                    finalLevels(dispatch, aim, scale, solve.rawBound(), interruption).stream())
                            .toList();
                }
            }
        }
        return dispatch
                .constraint(Outages.class)
                .flatMap(outages -> outages(dispatch, outages, scale, interruption))
                .stream()
                .toList();
    }

    private static Optional<Notice> outages(Dispatch dispatch, Outages outages, double scale, Runnable interruption) {
        double[][] noPrices = new double[dispatch.periods()][dispatch.islandCount()];
        VertexSolve overload = new VertexSolve(dispatch, Aim.OUTAGE_OVERLOAD, scale, interruption).from(noPrices);
        if (overload.finish() != Simplex.Status.OPTIMAL || !(overload.rawBound() > LEAST_PROOF * scale)) {
            return Optional.empty();
        }
        VertexSolve growth = new VertexSolve(dispatch, Aim.OUTAGE_FACTOR, scale, interruption).from(noPrices);
        boolean isMet = growth.finish() == Simplex.Status.OPTIMAL;
        List<Line> lines = Objects.requireNonNull(dispatch.grid()).lines();
        List<String> ids = Stream.concat(
                        isMet ? growth.bindingOutages().stream() : Stream.<Integer>of(),
                        overload.bindingOutages().stream())
                .distinct()
                .map(k -> quote(lines.get(k).id()))
                .toList();
        // Rounded up, so that the factor as it is printed can be met.
        return Optional.of(Notice.Code.OUTAGES_UNMET.of("No dispatch survives the loss of each line at a factor of "
                + show(outages.factor()) + ". The cause is the loss of " + Text.someOf(ids, MOST_NAMED) + ". "
                + (isMet
                        ? "The least factor that can be met is "
                                + show(new BigDecimal(outages.factor() + growth.rawBound() / scale - 1e-11)
                                        .setScale(6, RoundingMode.CEILING)
                                        .doubleValue())
                                + ". Raise the factor, or list"
                        : "No factor would help. List")
                + " those lines in except."));
    }

    /** Names the stores that must end as full as they start, if letting them end empty would help. */
    private static Optional<Notice> finalLevels(
            Dispatch dispatch, Aim aim, double scale, double missed, Runnable interruption) {
        List<String> ids = new ArrayList<>();
        List<UnitRules> freed = new ArrayList<>();
        for (int i = 0; i < dispatch.agents().size(); i++) {
            Storage store = dispatch.rules(i).storage();
            if (store != null && store.finalLevel() == store.level() && store.level() > 0) {
                ids.add(dispatch.agents().id(i));
                store = store.withFinalLevel(0);
            }
            freed.add(dispatch.rules(i).withStorage(store));
        }
        if (ids.isEmpty()) {
            return Optional.empty();
        }
        VertexSolve solve = new VertexSolve(dispatch.with(freed), aim, scale, interruption)
                .from(new double[dispatch.periods()][dispatch.islandCount()]);
        return solve.finish() == Simplex.Status.OPTIMAL && solve.rawBound() < (1 - 1e-6) * missed
                ? Optional.of(Notice.Code.FINAL_LEVEL.of(
                        "These stores must end as full as they start, since finalLevel defaults to level: "
                                + Text.someQuoted(ids) + ". A lower finalLevel would "
                                + (solve.rawBound() > LEAST_PROOF * scale
                                        ? "make the miss smaller."
                                        : "remove this miss."),
                        ids))
                : Optional.empty();
    }
}
