package dev.allot.document.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.allot.dispatch.Horizon;
import dev.allot.problem.InvalidInputException;
import dev.allot.solver.Solver;
import dev.allot.solver.Task;
import dev.allot.testing.Jobs;
import dev.allot.testing.RandomDispatches;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DispatchJsonTest {
    @Test
    void aWrittenDispatchReadsBackTheSame() {
        for (long seed = 0; seed < 100; seed++) {
            Task task = Task.of(RandomDispatches.feasible(seed, RandomDispatches.Costs.ALL));
            Task read = Jobs.read(Jobs.write(task)).task();
            assertThat(Jobs.write(read)).isEqualTo(Jobs.write(task));
            double cost = Solver.solve(task).last().cost();
            assertThat(Solver.solve(read).last().cost()).isCloseTo(cost, within(1e-9 * Math.abs(cost)));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        'grid': {'buses': [{'id': 'x', 'load': 1}]}                        | 'bus': 'y'                       | /agents/0/bus            | not in the grid
        'grid': {'buses': [{'id': 'x', 'load': 1}]}                        | 'min': 0                         | /agents/0/bus            | has no bus
        'grid': {'buses': [{'id': 'x'}, {'id': 'y', 'load': 1}]}           | 'bus': 'x'                       | /grid/buses/1            | no unit
        'grid': {'buses': [{'id': 'x'}, {'id': 'x'}]}                      | 'bus': 'x'                       | /grid/buses/1/id         | twice
        'grid': {'buses': [{'id': 'x'}]}, 'total': 4                       | 'bus': 'x'                       | /total                   | add up to 0
        'grid': {'buses': [{'id': 'x'}], 'lines': [{'id': 'l', 'from': 'x', 'to': 'y', 'susceptance': 1}]} | 'bus': 'x' | /grid/lines/0/to | not a bus
        'total': 1                                                         | 'bus': 'x'                       | /agents/0/bus            | no grid
        'total': 1, 'totals': [1]                                          | 'min': 0                         | /total                   | both
        'totals': []                                                       | 'min': 0                         | /total                   | missing
        'totals': [1, 2]                                                   | 'series': {'max': [5]}           | /agents/0/series/max     | 1 values for 2 periods
        'totals': [1, 2]                                                   | 'min': 1, 'series': {'max': [5, 0]} | /agents/0/series/max/1 | in period 2
        'totals': [1, 9]                                                   | 'max': 5                         | /totals/1                | fall short by 4
        'totals': [1, 9]                                                   | 'previous': 1, 'rampUp': 2       | /totals/1                | fall short by 4
        'totals': [1]                                                      | 'min': 9, 'previous': 1, 'rampUp': 2 | /agents/0/rampUp     | rise only to 3
        'totals': [1]                                                      | 'rampDown': -2                   | /agents/0/rampDown       | 0 or more
        'totals': [1]                                                      | 'initial': 1                     | /agents                  | previous
        'totals': [1], 'periodMinutes': 0                                  | 'min': 0                         | /periodMinutes           | above 0
        'totals': [0]                                                      | 'storage': {'capacity': 2, 'level': 3} | /agents/0/storage/level | capacity 2
        'totals': [0]                                                      | 'min': -1, 'storage': {'capacity': 9, 'level': 0, 'finalLevel': 5} | /agents/0/storage/finalLevel | at most 1
        'totals': [1], 'algorithm': {'method': 'guarded-signum'}           | 'min': 0                         | /algorithm/method        | at every step
        'totals': [1], 'network': {}                                       | 'min': 0                         | /network                 | does not use
        """)
    void badInputNamesItsPlaceAndCause(String job, String agent, String pointer, String words) {
        assertThatThrownBy(() ->
                        Jobs.read(Jobs.json("{" + job + ", 'agents': [{'id': 'a', 'cost': {'b': 1}, " + agent + "}]}")))
                .isInstanceOfSatisfying(InvalidInputException.class, refusal -> {
                    assertThat(refusal.kind()).isEqualTo(InvalidInputException.Kind.WRONG);
                    assertThat(refusal.faults().get(0).pointer()).isEqualTo(pointer);
                    assertThat(refusal.faults().get(0).detail()).contains(words);
                });
    }

    @Test
    void tooManyPeriodsAreRefusedBeforeTheRestIsRead() {
        assertThatThrownBy(() -> Jobs.read("{\"totals\": [" + "1,".repeat(Horizon.MOST_PERIODS + 1) + "not even JSON"))
                .isInstanceOfSatisfying(
                        InvalidInputException.class,
                        refusal -> assertThat(refusal.kind()).isEqualTo(InvalidInputException.Kind.TOO_LARGE));
    }
}
