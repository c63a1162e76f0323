import dev.allot.fairness.FairShares;
import dev.allot.fairness.FairnessConstraint;
import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Share;
import dev.allot.sharing.SharingRules;
import dev.allot.solver.Solver;
import java.util.List;
import java.util.Map;

/** Divides cores and memory between two queues in whole tasks, and then lets one of them go first. */
public class ClusterExample {
    public static void main(String[] args) {
        AgentTable queues = AgentTable.of(
                List.of(new Agent("analytics", 0, 100, new Share(1)), new Agent("builds", 0, 100, new Share(1))));
        SharingRules tasks =
                SharingRules.DEFAULT.with(SharingRules.TotalMode.UP_TO).withStep(1);
        FairnessConstraint cluster = new FairnessConstraint.Cluster(
                Map.of("cpu", 90.0, "memory", 180.0),
                Map.of("analytics", Map.of("cpu", 1.0, "memory", 4.0), "builds", Map.of("cpu", 3.0, "memory", 1.0)),
                Map.of(),
                Map.of());
        FairnessConstraint urgent = new FairnessConstraint.Priorities(Map.of("analytics", 1L));

        System.out.println("fair "
                + Solver.solve(new FairShares(0, queues, Map.of(), tasks, List.of(cluster)))
                        .shares());
        System.out.println("urgent "
                + Solver.solve(new FairShares(0, queues, Map.of(), tasks, List.of(cluster, urgent)))
                        .shares());
    }
}
