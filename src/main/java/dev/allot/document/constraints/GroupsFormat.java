package dev.allot.document.constraints;

import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.sharing.SharingConstraint;
import java.util.List;

/** The tree of groups. */
public final class GroupsFormat implements ConstraintFormat<SharingConstraint.GroupTree> {

    public static final Field<String> PARENT =
            Field.label("parent", "The id of its group, which is an agent too; empty for none");

    @Override
    public Class<SharingConstraint.GroupTree> type() {
        return SharingConstraint.GroupTree.class;
    }

    @Override
    public List<Field<?>> agentFields() {
        return List.of(PARENT);
    }

    @Override
    public List<Field<?>> agentResultFields() {
        return List.of(PARENT);
    }

    @Override
    public void read(JobDraft job, ModelParts model) {
        job.agentsWith(agentFields())
                .forEach(i ->
                        model.parents.put(job.agents().id(i), job.fieldsOf(i).require(PARENT)));
        model.parents.values().removeIf(String::isEmpty);
    }

    @Override
    public Fields writeAgent(SharingConstraint.GroupTree tree, String id, int agent) {
        return Fields.of(PARENT, tree.parents().apply(agent));
    }
}
