package dev.allot.solver.decisions;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.allot.commitment.Commitment;
import dev.allot.commitment.Commitments;
import dev.allot.dispatch.Dispatch;
import dev.allot.solver.Outcome;
import dev.allot.solver.Resources;
import dev.allot.solver.Run;
import dev.allot.solver.StopReason;
import dev.allot.solver.Task;
import dev.allot.testing.Jobs;
import dev.allot.testing.SharedCases;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CommitmentCasesTest {
    static Stream<String> cases() {
        return new String(SharedCases.bytes("commitment/expected.csv"), UTF_8)
                .lines()
                .filter(line -> line.matches("(ca_2015|rts_gmlc_2020-07|ferc_2015-05).*"));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aPublicCaseEndsBetweenItsKnownBoundAndPlan(String line) {
        String[] known = line.split(",", -1);
        Task task = Jobs.imported(SharedCases.bytes("commitment/" + known[0])).task();
        assertThat(task.stop().tolerance()).isEqualTo(1e-3);
        Outcome outcome =
                new Run(task.with(task.stop().withTolerance(0.01)), Resources.DEFAULT.withThreads(() -> 2)).finish();
        assertThat(outcome.reason()).isEqualTo(StopReason.CONVERGED);
        assertThat(outcome.last().lowerBound()).isLessThanOrEqualTo(Double.parseDouble(known[1]));
        assertThat(outcome.last().cost()).isGreaterThanOrEqualTo(Double.parseDouble(known[2]));
    }

    @Test
    void theTableOfRtsGmlcGivesItsMinimumTimesAndStartCosts() {
        Dispatch job = (Dispatch)
                Jobs.imported(SharedCases.bytes("files/rts-gmlc-gen.csv"), "total", "4000", "commitment", "true")
                        .task()
                        .model();
        Commitment turbine = Commitments.of(job, job.agents().ids().indexOf("101_CT_1"));
        assertThat(turbine.startCost(5)).isEqualTo(51.747);
        assertThat(Commitments.of(job, job.agents().ids().indexOf("101_STEAM_3"))
                        .minUp())
                .isEqualTo(8);
    }
}
