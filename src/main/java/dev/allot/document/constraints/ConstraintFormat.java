package dev.allot.document.constraints;

import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.problem.Constraint;
import dev.allot.problem.Model;
import dev.allot.problem.Notice;
import java.util.List;

/**
 * One kind of constraint as fields of a job and of its result. The JSON reader and writer, a redispatch and the OpenAPI
 * document all follow from it.
 */
public interface ConstraintFormat<C extends Constraint> {
    Class<C> type();

    default List<Field<?>> jobFields() {
        return List.of();
    }

    default List<Field<?>> agentFields() {
        return List.of();
    }

    /** The values and tables that the constraint reports for the whole job. */
    default List<Field<?>> resultFields() {
        return List.of();
    }

    /** The columns that it reports for the agents. */
    default List<Field<?>> agentResultFields() {
        return List.of();
    }

    /** The tables of an answer that a snapshot shows, each by period. */
    default List<Field<?>> snapshotFields() {
        return List.of();
    }

    /** Refuses what is wrong with one agent's fields, as soon as they have been read. */
    default void check(Fields agent) {}

    /** Adds what a job's fields state to the parts of its model. */
    void read(JobDraft job, ModelParts model);

    /** Warnings about a whole job that has this constraint. */
    default List<Notice> review(Model model) {
        return List.of();
    }

    /** An agent's fields without those that an update makes void. */
    default Fields beforeUpdate(Fields agent, Fields update) {
        return agent;
    }

    default Fields writeJob(C constraint) {
        return Fields.NONE;
    }

    default Fields writeAgent(C constraint, String id, int agent) {
        return Fields.NONE;
    }

    /**
     * Completes a redispatch. Its agents already have their fields from the parent, with the changes over them. By
     * default a field of the job stays as in the parent, unless the change gives it.
     */
    default void carryOver(Parent parent, JobDraft job) {
        jobFields().forEach(field -> parent.handDown(field, job));
    }
}
