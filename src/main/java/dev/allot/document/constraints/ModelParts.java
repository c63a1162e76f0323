package dev.allot.document.constraints;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Horizon;
import dev.allot.dispatch.Periods;
import dev.allot.dispatch.UnitRules;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.document.field.InputLimits;
import dev.allot.fairness.FairShares;
import dev.allot.fairness.FairnessConstraint;
import dev.allot.grid.Grid;
import dev.allot.problem.Constraint;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Model;
import dev.allot.problem.Problem;
import dev.allot.sharing.Division;
import dev.allot.sharing.SharingRules;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the formats have read from a job, and the model that it makes. */
public final class ModelParts {
    private final JobDraft job;
    private final List<UnitRules> rules = new ArrayList<>();
    private final List<Constraint> ofDispatch = new ArrayList<>();
    private final List<Constraint> ofDivision = new ArrayList<>();
    final Map<String, String> parents = new HashMap<>();
    Horizon horizon;

    @Nullable
    Grid grid;

    SharingRules sharing = SharingRules.DEFAULT;

    /** The job must have its agents. */
    public ModelParts(JobDraft job) {
        this.job = job;
        horizon = Horizon.single(job.fields().get(JobDraft.TOTAL, 0.0));
        ConstraintFormats.ALL.forEach(format -> format.read(job, this));
    }

    /** A field's values by the ids of the agents that have it. */
    static <T> Map<String, T> byId(JobDraft job, Field<T> field) {
        Map<String, T> values = new HashMap<>();
        job.agentsWith(List.of(field))
                .forEach(i -> values.put(job.agents().id(i), job.fieldsOf(i).require(field)));
        return values;
    }

    /** Changes the rules of each agent that has any of some fields. */
    void changeRules(List<Field<?>> some, BiFunction<UnitRules, Fields, UnitRules> change) {
        job.agentsWith(some).forEach(i -> rules().set(i, change.apply(rules.get(i), job.fieldsOf(i))));
    }

    private List<UnitRules> rules() {
        rules.addAll(Collections.nCopies(job.agents().size() - rules.size(), UnitRules.NONE));
        return rules;
    }

    /** Makes the job a {@link Dispatch} with this constraint. */
    public void addToDispatch(Constraint constraint) {
        ofDispatch.add(constraint);
    }

    /** Makes the job a {@link Division} with this constraint. */
    public void addToDivision(Constraint constraint) {
        ofDivision.add(constraint);
    }

    private List<Constraint> dispatchConstraints() {
        return Dispatch.constraintsOf(horizon, rules, grid, ofDispatch);
    }

    private List<Constraint> divisionConstraints() {
        return Division.constraintsOf(
                        sharing,
                        parents.isEmpty() ? null : i -> parents.get(job.agents().id(i)),
                        ofDivision)
                .stream()
                .filter(Constraint::limitsAnything)
                .toList();
    }

    public List<Constraint> constraints() {
        return Stream.concat(dispatchConstraints().stream(), divisionConstraints().stream())
                .toList();
    }

    public Model build(InputLimits limits) {
        List<Constraint> dividing = divisionConstraints();
        List<Constraint> dispatching = dispatchConstraints();
        if (!dividing.isEmpty() && !dispatching.isEmpty()) {
            throw InvalidInputException.wrong(
                    dividing.get(0).pointer(),
                    dividing.get(0).name() + " and " + dispatching.get(0).name()
                            + " do not go with each other; remove one");
        }
        double total = horizon.totals()[0];
        if (ofDivision.stream().anyMatch(FairnessConstraint.class::isInstance)) {
            return new FairShares(total, job.agents(), parents, sharing, ofDivision);
        }
        if (dispatching.isEmpty() && rules.isEmpty()) {
            return dividing.isEmpty()
                    ? new Problem(total, job.agents())
                    : new Division(total, job.agents(), parents, sharing, ofDivision);
        }
        limits.memory()
                .accept(Periods.CELL_BYTES
                        * horizon.periods()
                        * (job.agents().size() + (grid == null ? 0L : grid.islandCount())));
        return new Dispatch(horizon, job.agents(), rules(), grid, ofDispatch);
    }
}
