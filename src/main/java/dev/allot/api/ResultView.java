package dev.allot.api;

import dev.allot.formats.AgentResult;
import dev.allot.job.Job;
import dev.allot.job.JobStatus;
import dev.allot.job.StoredSnapshot;
import dev.allot.problem.Text;
import dev.allot.solver.StopReason;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.AbstractList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A job's latest allocation, agent by agent. */
@Schema(name = "Result")
record ResultView(
        UUID id,
        JobStatus status,
        @Nullable StopReason stopReason,
        long iteration,
        double total,
        double cost,
        double lowerBound,
        double price,
        double gap,
        List<Share> agents) {

    /** One agent's part. */
    record Share(
            String id,
            double allocation,
            double cost,

            @Schema(description = "Of one unit more, or at the agent's max of its last unit")
            double marginalCost,

            @Schema(description = "min, max, fixed (both), or null between the bounds") @Nullable
            String atBound) {}

    static ResultView of(Job job, List<AgentResult> agents) {
        // A view, so that a million entries are written one by one and never exist together.
        List<Share> shares = new AbstractList<>() {
            @Override
            public Share get(int i) {
                AgentResult agent = agents.get(i);
                AgentResult.Bound bound = agent.atBound();
                return new Share(
                        agent.id(),
                        agent.allocation(),
                        agent.cost(),
                        agent.marginalCost(),
                        bound == null ? null : Text.label(bound));
            }

            @Override
            public int size() {
                return agents.size();
            }
        };
        StoredSnapshot latest = job.latest();
        return new ResultView(
                job.id(),
                job.status(),
                job.stopReason(),
                latest.iteration(),
                job.total(),
                latest.cost(),
                latest.lowerBound(),
                latest.price(),
                latest.gap(),
                shares);
    }
}
