package dev.allot.grid;

import static dev.allot.problem.Text.quote;

import dev.allot.network.Parts;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Sum;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/** Buses and the lines between them. Each island balances by itself. It never changes, and threads may share it. */
public final class Grid {
    public static final int MOST_BUSES = 1_000_000;
    public static final int MOST_LINES = 3_000_000;

    private final List<Bus> buses;
    private final List<Line> lines;
    private final Map<String, Integer> positions;
    private final int[] islands;
    private final int islandCount;
    private final double load;
    private final int loadPeriods;
    private final PowerFlow powerFlow;

    /** Also factors the grid, and refuses one whose flows are not determined. */
    public Grid(List<Bus> buses, List<Line> lines) {
        this(buses, lines, bytes -> {});
    }

    /** {@code memory} is told the bytes that factoring is about to take, and may throw to stop it. */
    public Grid(List<Bus> buses, List<Line> lines, LongConsumer memory) {
        checkSize(buses.size(), lines.size());
        this.buses = List.copyOf(buses);
        this.lines = List.copyOf(lines);
        Faults faults = new Faults();
        if (buses.isEmpty()) {
            faults.add("/buses", "the grid has no buses; give at least one");
        }
        positions = new HashMap<>(2 * buses.size());
        Sum loads = new Sum();
        for (int k = 0; k < buses.size(); k++) {
            loads.add(this.buses.get(k).load());
            if (positions.put(this.buses.get(k).id(), k) != null) {
                faults.add(
                        "/buses/" + k + "/id",
                        "the id " + quote(this.buses.get(k).id()) + " is used twice; give each bus its own");
            }
        }
        load = loads.value();
        loadPeriods =
                this.buses.stream().mapToInt(bus -> bus.loads().length).max().orElse(0);
        int[] from = new int[lines.size()];
        int[] to = new int[lines.size()];
        Set<String> ids = new HashSet<>(2 * lines.size());
        for (int k = 0; k < from.length; k++) {
            Line line = this.lines.get(k);
            from[k] = end(line.from(), k, "from", faults);
            to[k] = end(line.to(), k, "to", faults);
            if (!ids.add(line.id())) {
                faults.add(
                        "/lines/" + k + "/id", "the id " + quote(line.id()) + " is used twice; give each line its own");
            }
        }
        faults.throwIfAny();

        Parts parts = new Parts(buses.size());
        for (int k = 0; k < from.length; k++) {
            if (this.lines.get(k).susceptance() != 0) {
                parts.join(from[k], to[k]);
            }
        }
        islands = new int[buses.size()];
        int count = 0;
        for (int k = 0; k < islands.length; k++) {
            islands[k] = parts.partOf(k) == k ? count++ : islands[parts.partOf(k)];
        }
        islandCount = count;
        powerFlow = new PowerFlow(this.buses, this.lines, from, to, memory);
    }

    /** Lets a reader refuse a grid before it has all of it. */
    public static void checkSize(int buses, int lines) {
        if (buses > MOST_BUSES || lines > MOST_LINES) {
            throw InvalidInputException.tooLarge(
                    "/grid",
                    "a grid may have " + MOST_BUSES + " buses and " + MOST_LINES
                            + " lines, and this one has more; reduce it");
        }
    }

    private int end(String bus, int line, String field, Faults faults) {
        int position = position(bus);
        if (position < 0) {
            faults.add(
                    "/lines/" + line + "/" + field,
                    quote(bus) + " is not a bus of the grid; correct the id, or add the bus");
        }
        return position;
    }

    public List<Bus> buses() {
        return buses;
    }

    public List<Line> lines() {
        return lines;
    }

    /** A bus's place in {@link #buses()}; −1 if there is none with this id. */
    public int position(String bus) {
        return positions.getOrDefault(bus, -1);
    }

    /** Islands are counted from 0, in the order of their first buses. */
    public int islandOf(int bus) {
        return islands[bus];
    }

    public int islandCount() {
        return islandCount;
    }

    /** The sum of the buses' loads. */
    public double load() {
        return load;
    }

    /** For how many periods the buses list their loads; 0 if none does, so that the loads are scaled to the totals. */
    public int loadPeriods() {
        return loadPeriods;
    }

    /** Each bus's listed load in a period. One that lists none keeps its {@code load}. */
    public double[] loadsIn(int period) {
        return buses.stream()
                .mapToDouble(bus -> period < bus.loads().length ? bus.loads()[period] : bus.load())
                .toArray();
    }

    /** The sums of the listed loads. */
    public double[] totals() {
        return IntStream.range(0, loadPeriods)
                .mapToDouble(t -> Sum.of(loadsIn(t)))
                .toArray();
    }

    public PowerFlow powerFlow() {
        return powerFlow;
    }
}
