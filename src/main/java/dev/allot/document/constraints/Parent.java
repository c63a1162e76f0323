package dev.allot.document.constraints;

import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.document.field.InputLimits;
import dev.allot.problem.Constraint;
import dev.allot.problem.Model;
import java.util.Arrays;
import java.util.List;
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

    /** Values by period and the parent's agents, put in the order of the new job's. A new agent gets 0. */
    public double[][] byNewAgents(double[][] values) {
        return Stream.of(values)
                .map(period -> Arrays.stream(positions)
                        .mapToDouble(i -> i < 0 ? 0 : period[i])
                        .toArray())
                .toArray(double[][]::new);
    }
}
