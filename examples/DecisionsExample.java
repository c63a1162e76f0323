import dev.allot.commitment.Commitment;
import dev.allot.commitment.Commitments;
import dev.allot.commitment.Reserves;
import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Horizon;
import dev.allot.dispatch.UnitRules;
import dev.allot.grid.Bus;
import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.problem.Agent;
import dev.allot.problem.Quadratic;
import dev.allot.solver.Outcome;
import dev.allot.solver.Solver;
import dev.allot.transmission.Outages;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Two lines could carry the peak together, but either may be lost. So the city's turbine must start. */
public class DecisionsExample {
    public static void main(String[] args) {
        Grid grid = new Grid(
                List.of(new Bus("hills", 0), new Bus("city", 1)),
                List.of(new Line("east", "hills", "city", 1000, 100), new Line("west", "hills", "city", 1000, 100)));
        Commitment rules = Commitment.FREE.withMinimumTimes(2, 1).withCosts(500, 0);
        Dispatch day = Dispatch.over(Horizon.hourly(60, 80, 150, 140, 70))
                .grid(grid)
                .unit(new Agent("hydro", 0, 300, Quadratic.linear(10)), UnitRules.NONE.withBus("hills"))
                .unit(new Agent("turbine", 20, 100, Quadratic.linear(50)), UnitRules.NONE.withBus("city"))
                .constraint(new Commitments(Map.of("turbine", rules)))
                .constraint(new Reserves(new double[] {10, 10, 20, 20, 10}, Set.of("hydro", "turbine")))
                .constraint(new Outages(1, List.of()))
                .build();

        Outcome outcome = Solver.solve(day);
        System.out.println("on "
                + IntStream.range(0, day.periods())
                        .mapToObj(t -> day.isOn(outcome.last().answer(), t, 1))
                        .toList());
        System.out.println("turbine " + Arrays.toString(outcome.schedule("turbine")));
    }
}
