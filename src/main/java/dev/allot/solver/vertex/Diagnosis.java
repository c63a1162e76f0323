package dev.allot.solver.vertex;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.commitment.Reserves;
import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Safety;
import dev.allot.dispatch.Storage;
import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.problem.Constraint;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Says what the nearest thing to a safe schedule breaks, and by how much. */
final class Diagnosis {
    private static final int MOST_NAMED = 10;

    private record Miss(double amount, String text) {}

    private final Dispatch dispatch;
    private final Constraint.Answer answer;
    private final double[][] schedule;
    private final double allowed;

    Diagnosis(Dispatch dispatch, Constraint.Answer answer) {
        this.answer = answer;
        this.dispatch = dispatch;
        schedule = answer.shares();
        allowed = new Safety(dispatch).allowance(schedule);
    }

    /** Empty if the totals are met. */
    Optional<Notice> totals() {
        List<Miss> misses = new ArrayList<>();
        double[][] missing = dispatch.unserved(answer);
        for (int t = 0; t < schedule.length; t++) {
            String[] members = new String[missing[t].length];
            Grid grid = dispatch.grid();
            for (int bus = 0;
                    grid != null
                            && dispatch.hasTransfers()
                            && bus < grid.buses().size();
                    bus++) {
                members[grid.islandOf(bus)] = grid.buses().get(bus).id();
            }
            for (int i = schedule[t].length - 1; i >= 0; i--) {
                members[dispatch.islandOf(i)] = dispatch.agents().id(i);
            }
            for (int island = 0; island < members.length; island++) {
                double amount = missing[t][island];
                if (members[island] != null && Math.abs(amount) > allowed) {
                    misses.add(new Miss(
                            Math.abs(amount),
                            (amount > 0 ? "a shortfall of " : "a surplus of ")
                                    + rounded(Math.abs(amount))
                                    + dispatch.horizon().during(t)
                                    + (members.length > 1 ? " on the island of " + quote(members[island]) : "")));
                }
            }
        }
        return describe(
                misses,
                list -> Notice.Code.TOTALS_UNMET.of(
                        "No schedule meets the totals within the ramps and storage. The nearest misses them by " + list
                                + ". Change those totals, allow faster ramps, or add agents."));
    }

    /** Empty if the reserves are held. */
    Optional<Notice> reserves() {
        double[] missing = dispatch.constraint(Reserves.class)
                .map(asked -> asked.missing(dispatch, answer))
                .orElse(new double[0]);
        return describe(
                IntStream.range(0, missing.length)
                        .filter(t -> missing[t] > allowed)
                        .mapToObj(t -> new Miss(
                                missing[t],
                                rounded(missing[t]) + dispatch.horizon().during(t)))
                        .toList(),
                list -> Notice.Code.RESERVES_UNMET.of("No schedule holds the reserves. The nearest is short of them by "
                        + list + ". Lower those reserves, or let more agents hold them."));
    }

    /** Empty if the levels hold.  */
    Optional<Notice> levels() {
        List<Miss> misses = new ArrayList<>();
        List<String> ids = new ArrayList<>();
        for (int i = 0; i < schedule[0].length; i++) {
            Storage store = dispatch.rules(i).storage();
            if (store != null) {
                double[] levels = dispatch.levels(i, answer);
                double amount = Arrays.stream(levels)
                        .map(level -> Math.max(-level, level - store.capacity()))
                        .reduce(store.finalLevel() - levels[levels.length - 1], Math::max);
                if (amount > allowed) {
                    misses.add(new Miss(amount, quote(dispatch.agents().id(i)) + " by " + rounded(amount)));
                    ids.add(dispatch.agents().id(i));
                }
            }
        }
        return describe(
                misses,
                list -> Notice.Code.LEVELS_UNMET.of(
                        "Some stores cannot keep their levels within their ramps. The nearest schedule misses them by "
                                + list + ". Allow faster ramps, or change the levels.",
                        ids));
    }

    /** Empty if no line is overloaded. */
    Optional<Notice> lines() {
        List<Miss> misses = new ArrayList<>();
        Grid grid = dispatch.grid();
        for (int t = 0; t < schedule.length && grid != null; t++) {
            double[] flows = grid.powerFlow().refinedFlows(dispatch.injections(t, answer));
            for (int k = 0; k < flows.length; k++) {
                Line line = grid.lines().get(k).in(t);
                double amount = line.overload(flows[k]);
                if (amount > allowed) {
                    misses.add(new Miss(
                            amount,
                            quote(line.id()) + " (" + quote(line.from()) + " to " + quote(line.to()) + ") by "
                                    + rounded(amount) + dispatch.horizon().during(t)));
                }
            }
        }
        return describe(
                misses,
                list -> Notice.Code.LINES_OVERLOADED.of(
                        "No dispatch keeps every line within its limits. The nearest overloads them by " + list
                                + ". Raise those limits, or add supply or shed load behind them."));
    }

    private static Optional<Notice> describe(List<Miss> misses, Function<String, Notice> notice) {
        double sum = misses.stream().mapToDouble(Miss::amount).sum();

        List<String> texts = misses.stream()
                .sorted(Comparator.comparingDouble(miss -> -miss.amount()))
                .map(Miss::text)
                .toList();
        return misses.isEmpty()
                ? Optional.empty()
                : Optional.of(notice.apply(rounded(sum) + " in all: " + Text.someOf(texts, MOST_NAMED)));
    }

    static String rounded(double amount) {
        return show(new BigDecimal(amount, new MathContext(5)).doubleValue());
    }
}
