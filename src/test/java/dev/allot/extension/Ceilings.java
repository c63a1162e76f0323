package dev.allot.extension;

import dev.allot.document.constraints.ConstraintFormat;
import dev.allot.document.constraints.ModelParts;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Constraint;
import dev.allot.problem.Model;
import dev.allot.problem.Problem;
import dev.allot.solver.Engine;
import dev.allot.solver.EngineType;
import dev.allot.solver.Engines;
import dev.allot.solver.Method;
import dev.allot.solver.Resources;
import dev.allot.solver.Snapshot;
import dev.allot.solver.Task;
import java.util.List;
import java.util.stream.IntStream;

/** A constraint that exists only here: an agent's share stays under its ceiling, and the result has the headroom. */
public record Ceilings(List<Double> ceilings) implements Constraint {
    @Override
    public String name() {
        return "ceilings";
    }

    @Override
    public boolean isBrokenBy(Model job, Answer answer, double allowance) {
        return IntStream.range(0, ceilings.size()).anyMatch(i -> answer.shares()[0][i] > ceilings.get(i) + allowance);
    }

    @Override
    public void report(Model job, Answer answer, Report out) {
        out.column("headroom", i -> Field.unlessEndless(ceilings.get(i) - answer.shares()[0][i]));
    }

    public static final class Format implements ConstraintFormat<Ceilings> {
        private static final Field<Double> CEILING = Field.number("ceiling", "A second max");

        @Override
        public Class<Ceilings> type() {
            return Ceilings.class;
        }

        @Override
        public List<Field<?>> agentFields() {
            return List.of(CEILING);
        }

        @Override
        public List<Field<?>> agentResultFields() {
            return List.of(Field.number("headroom", "How far it is under its ceiling"));
        }

        @Override
        public void read(JobDraft job, ModelParts model) {
            if (job.agentsWith(agentFields()).findAny().isPresent()) {
                model.addToDivision(new Ceilings(IntStream.range(0, job.agents().size())
                        .mapToObj(i -> job.fieldsOf(i).get(CEILING, Double.POSITIVE_INFINITY))
                        .toList()));
            }
        }

        @Override
        public Fields writeAgent(Ceilings constraint, String id, int agent) {
            return Fields.of(CEILING, Field.unlessEndless(constraint.ceilings.get(agent)));
        }
    }

    /** Solves the job with its maxima lowered. It overlooks a ceiling of 1, which the run must catch. */
    public static final class Lowering implements EngineType {
        @Override
        public boolean serves(Method method) {
            return method == Method.EXACT;
        }

        @Override
        public boolean keeps(Constraint constraint) {
            return constraint instanceof Ceilings || !constraint.limitsAnything();
        }

        @Override
        public Engine start(Task task, Resources resources, Runnable interruption, Snapshot stored) {
            AgentTable agents = task.model().agents();
            List<Double> ceilings = task.model().constraint(Ceilings.class).orElseThrow().ceilings;
            Task lowered = Task.of(new Problem(
                            task.model().total(),
                            IntStream.range(0, agents.size())
                                    .mapToObj(i -> new Agent(
                                            agents.id(i),
                                            agents.min()[i],
                                            ceilings.get(i) == 1
                                                    ? agents.max()[i]
                                                    : Math.min(agents.max()[i], ceilings.get(i)),
                                            agents.cost(i)))
                                    .toList()))
                    .with(task.algorithm());
            return Engines.of(lowered).start(lowered, resources, interruption, stored);
        }
    }
}
