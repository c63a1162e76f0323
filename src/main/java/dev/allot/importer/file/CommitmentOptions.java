package dev.allot.importer.file;

import dev.allot.document.catalogue.Parameter;
import dev.allot.document.constraints.CommitmentFormat;
import dev.allot.document.constraints.GridFormat;
import dev.allot.document.constraints.PeriodsFormat;
import dev.allot.document.constraints.ReservesFormat;
import dev.allot.document.draft.JobDraft;
import dev.allot.grid.Grid;
import dev.allot.problem.Doubles;
import dev.allot.problem.Faults;
import java.util.Arrays;
import java.util.List;

/** The parameters of an import that ask for on/off decisions and a reserve. */
public final class CommitmentOptions {
    public static final Parameter COMMITMENT = Parameter.of(
                    "commitment",
                    Parameter.Kind.SWITCH,
                    "Tables and MATPOWER cases: lets units be off, and reads their minimum times and start costs")
            .orElse("false");

    public static final Parameter RESERVE = Parameter.number(
            "reserveFraction",
            "Asks for a spinning reserve of this fraction of each total. Unless the file names its holders, all units that can be off hold it");

    private CommitmentOptions() {}

    public static void addReserve(JobDraft draft, ImportOptions options) {
        Double fraction = options.number(RESERVE.name());
        if (fraction == null || !draft.hasAgents()) {
            return;
        }
        new Faults()
                .check(RESERVE.name(), fraction, fraction >= 0 && fraction <= 1, "from 0 to 1")
                .throwIfAny();
        Grid grid = GridFormat.gridOf(draft);
        double[] totals = draft.fields()
                .get(
                        PeriodsFormat.TOTALS,
                        grid != null && grid.loadPeriods() > 0
                                ? grid.totals()
                                : new double[] {draft.fields().get(JobDraft.TOTAL, grid == null ? 0 : grid.load())});
        draft.set(
                ReservesFormat.RESERVES,
                Arrays.stream(totals)
                        .map(total -> Doubles.tidy(fraction * Math.abs(total), Math.abs(total)))
                        .toArray());
        if (draft.agentsWith(List.of(ReservesFormat.HOLDS)).findAny().isEmpty()) {
            for (int i : draft.agentsWith(List.of(CommitmentFormat.COMMITMENT)).toArray()) {
                draft.changeAgent(i, agent -> agent.with(ReservesFormat.HOLDS, true));
            }
        }
    }
}
