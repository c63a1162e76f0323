package dev.allot.document.constraints;

import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.document.field.InputLimits;
import dev.allot.problem.Constraint;
import dev.allot.problem.Model;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The job that a redispatch changes.
 *
 * @param fields its constraints' fields for the whole job
 * @param latest null if it has found nothing safe
 * @param positions where each agent of the new job was in the parent; −1 for one that is new
 * @param given the fields that the change itself gives each agent of the new job
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Parent(
        Model model,
        Fields fields,
        Constraint.@Nullable Answer latest,
        int[] positions,
        List<Fields> given,
        InputLimits limits) {
    /** Keeps the parent's value of a field, unless the change has one. */
    public <T> void handDown(Field<T> field, JobDraft job) {
        job.setIfMissing(field, fields.get(field));
    }

    /** The parent's answer in the order of the new job's agents, with the decisions that are by agent too. */
    public Constraint.Answer answerForNewAgents() {
        Constraint.Answer answer = Objects.requireNonNull(latest);
        Map<String, double[][]> arrays = new HashMap<>();
        ConstraintFormats.fields(ConstraintFormat::snapshotFields).stream()
                .filter(field -> answer.arrays().containsKey(field.name()))
                .forEach(field -> arrays.put(
                        field.name(),
                        field.is(Field.Trait.BY_AGENT)
                                ? byNewAgents(answer.array(field.name()))
                                : answer.array(field.name())));
        return new Constraint.Answer(byNewAgents(answer.shares()), arrays);
    }

    /** A new agent gets 0. */
    private double[][] byNewAgents(double[][] values) {
        return Stream.of(values)
                .map(period -> Arrays.stream(positions)
                        .mapToDouble(i -> i < 0 ? 0 : period[i])
                        .toArray())
                .toArray(double[][]::new);
    }
}
