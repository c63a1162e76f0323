package dev.allot.document.request;

import dev.allot.document.constraints.ModelParts;
import dev.allot.document.constraints.PeriodsFormat;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.draft.Reading;
import dev.allot.document.field.Fields;
import dev.allot.mesh.SiteJob;
import dev.allot.problem.Constraint;
import dev.allot.problem.Faults;
import dev.allot.problem.Notice;
import dev.allot.solver.Algorithm;
import dev.allot.solver.Stop;
import java.util.List;

/**
 * A site's job that has passed the reader's checks.
 *
 * @param notices what was skipped, mended or assumed in reading it
 */
public record SiteRequest(SiteJob job, List<Notice> notices, Reading reading) {
    public static SiteRequest of(JobDraft draft, Faults faults) {
        // A site has no periods, so their length changes nothing.
        draft.set(PeriodsFormat.MINUTES, null);
        ModelParts parts = draft.hasAgents() ? faults.attempt("", () -> new ModelParts(draft)) : null;
        for (Constraint constraint : parts == null ? List.<Constraint>of() : parts.constraints()) {
            if (constraint.limitsAnything()) {
                faults.add(
                        constraint.pointer(),
                        "a site takes plain jobs, with one total and bounds, and this has " + constraint.name()
                                + "; remove that, or solve it as a job");
            }
        }
        faults.throwIfAny();
        Fields fields = draft.fields();
        SiteJob job = new SiteJob(fields.require(JobDraft.TOTAL), draft.agents());
        AgentWarnings.addTo(draft);
        boolean choosesSolver = fields.has(JobDraft.NETWORK)
                || !fields.get(JobDraft.ALGORITHM, Algorithm.DEFAULT).equals(Algorithm.DEFAULT)
                || fields.get(JobDraft.STOP, Stop.DEFAULT).tolerance() != Stop.DEFAULT.tolerance();
        if (choosesSolver) {
            draft.notices()
                    .add(
                            Notice.Code.SOLVER_IGNORED.of(
                                    "A site does not use a job's algorithm, network or stop. It trades by its settings under allot.site."));
        }
        return new SiteRequest(job, List.copyOf(draft.notices()), fields.require(JobDraft.READING));
    }
}
