package dev.allot.solver.vertex;

import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.problem.Notice;
import dev.allot.problem.Sum;
import dev.allot.problem.Text;
import dev.allot.solver.simplex.Derivative;
import dev.allot.solver.simplex.Simplex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where several prices support an optimum, chooses those at which the load pays least: the cost of its last unit. Where
 * a period's load cannot shrink, its price is the cost of the next unit.
 */
final class PriceRule {
    /** An island without load, and a reserve, shrink by this fraction of what the largest load does. */
    private static final double TOKEN_LOAD = 1e-4;

    /** Two sets of duals differ where they are this fraction of the largest apart. */
    private static final double DIFFERENCE = 1e-7;

    private static final int MOST_NAMED = 5;

    /** The rows of one island in one period, and how their targets follow its load. */
    private static final class Load {
        final int[] rows;
        final double[] terms;

        /** −1 while the load shrinks, 1 once it grows instead, and 0 if it can do neither. */
        int way = -1;

        Load(List<SharedRow> own, double scale) {
            rows = own.stream().mapToInt(SharedRow::row).toArray();
            terms = own.stream().mapToDouble(SharedRow::loadTerm).toArray();
            if (Sum.ofSizes(terms) <= Simplex.TOLERANCE * scale) {
                terms[0] = TOKEN_LOAD * scale;
            }
        }

        void shift(Derivative derivative, int times) {
            derivative.shift(
                    rows, Arrays.stream(terms).map(term -> times * term).toArray());
        }
    }

    private final DispatchProgram whole;
    private final Derivative derivative;
    private final Map<Integer, Load> loadOf = new HashMap<>();
    private final Map<Integer, SharedRow> byRow = new HashMap<>();
    private final SortedSet<Integer> openPeriods = new TreeSet<>();
    private final SortedSet<Integer> tiedLines = new TreeSet<>();

    PriceRule(DispatchProgram whole, Derivative derivative) {
        this.whole = whole;
        this.derivative = derivative;
        whole.shared.forEach(row -> byRow.put(row.row(), row));
    }

    /** The duals that the rule chooses; null if they cannot be found. */
    double @Nullable [] choose() {
        for (List<SharedRow> own : whole.shared.stream()
                .collect(Collectors.groupingBy(
                        row -> row.period() * (whole.dispatch.islandCount() + 2L) + row.island(),
                        TreeMap::new,
                        Collectors.toList()))
                .values()) {
            Load load = new Load(own, whole.scale);
            own.forEach(row -> loadOf.put(row.row(), load));
            load.shift(derivative, load.way);
        }
        return derivative.solve(this::turnAround);
    }

    /** Lets the load that is most in the way grow, or stay, instead. */
    private boolean turnAround(int[] rows, double[] weights) {
        Map<Load, Double> blame = new LinkedHashMap<>();
        for (int k = 0; k < rows.length; k++) {
            Load load = loadOf.get(rows[k]);
            if (load != null) {
                blame.merge(
                        load, weights[k] * load.way * load.terms[Arrays.binarySearch(load.rows, rows[k])], Double::sum);
            }
        }
        Optional<Load> worst = blame.entrySet().stream()
                .filter(entry -> entry.getValue() > 0)
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey);
        worst.ifPresent(load -> {
            int way = load.way < 0 ? 1 : 0;
            load.shift(derivative, way - load.way);
            load.way = way;
        });
        return worst.isPresent();
    }

    /** Says where other prices would do too. Pushing the shared rows in a random direction, and in its opposite, finds them. */
    List<Notice> notices(double[] chosen) {
        int[] rows = whole.shared.stream().mapToInt(SharedRow::row).toArray();
        double[] push = new SplittableRandom(1)
                .doubles(rows.length, -whole.scale, whole.scale)
                .toArray();
        for (int way : new int[] {1, -1}) {
            derivative.clear();
            derivative.shift(
                    rows, Arrays.stream(push).map(change -> way * change).toArray());
            double[] other = derivative.solve((blocked, weights) -> {
                compare(blocked, weights, 1);
                return false;
            });
            if (other != null) {
                double largest = Arrays.stream(rows)
                        .mapToDouble(row -> Math.max(Math.abs(chosen[row]), Math.abs(other[row])))
                        .max()
                        .orElse(0);
                compare(
                        rows,
                        Arrays.stream(rows)
                                .mapToDouble(row -> other[row] - chosen[row])
                                .toArray(),
                        largest);
            }
        }
        List<Notice> notices = new ArrayList<>();
        if (!openPeriods.isEmpty()) {
            notices.add(
                    Notice.Code.PRICES_NOT_UNIQUE.of(
                            "Other prices would support this optimum too"
                                    + (whole.dispatch.horizon().isSchedule()
                                            ? (openPeriods.size() > 1 ? " in periods " : " in period ")
                                                    + Text.someOf(
                                                            openPeriods.stream()
                                                                    .map(t -> String.valueOf(t + 1))
                                                                    .toList(),
                                                            MOST_NAMED)
                                            : "")
                                    + ". Those given are the cost of the last unit of load, or of the next unit where the load cannot shrink."));
        }
        if (!tiedLines.isEmpty()) {
            List<Line> lines = Objects.requireNonNull(whole.dispatch.grid()).lines();
            notices.add(Notice.Code.LINES_BIND_TOGETHER.of("These lines bind together: "
                    + Text.someQuoted(
                            tiedLines.stream().map(k -> lines.get(k).id()).toList())
                    + ". Raising the limit of one alone may save less than its price, or nothing."));
        }
        return notices;
    }

    /** Notes what a change of some duals changes for users. */
    private void compare(int[] rows, double[] changes, double size) {
        Map<Integer, Map<SharedRow, Double>> byPeriod = new TreeMap<>();
        for (int k = 0; k < rows.length; k++) {
            SharedRow row = byRow.get(rows[k]);
            if (row != null && Math.abs(changes[k]) > DIFFERENCE * size) {
                byPeriod.computeIfAbsent(row.period(), t -> new LinkedHashMap<>())
                        .put(row, changes[k]);
            }
        }
        byPeriod.forEach((t, changed) -> {
            List<Integer> lines = changed.keySet().stream()
                    .map(SharedRow::line)
                    .filter(line -> line >= 0)
                    .distinct()
                    .toList();
            if (lines.size() > 1) {
                tiedLines.addAll(lines);
            }
            if (lines.isEmpty() || changesBusPrices(changed, size)) {
                openPeriods.add(t);
            }
        });
    }

    private boolean changesBusPrices(Map<SharedRow, Double> changed, double size) {
        Grid grid = Objects.requireNonNull(whole.dispatch.grid());
        double[] atBus = new double[grid.buses().size()];
        double[] onIsland = new double[grid.islandCount()];
        changed.forEach((row, change) -> {
            if (row.line() == SharedRow.BALANCE) {
                onIsland[row.island()] = change;
            } else if (row.line() >= 0) {
                row.weigh(grid.powerFlow(), change, atBus);
            }
        });
        grid.powerFlow().factors().solve(atBus);
        return IntStream.range(0, atBus.length)
                .anyMatch(bus -> Math.abs(atBus[bus] + onIsland[grid.islandOf(bus)]) > 10 * DIFFERENCE * size);
    }
}
