package dev.allot.document.constraints;

import dev.allot.commitment.Reserves;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** A spinning reserve, and the agents that hold it. */
public final class ReservesFormat implements ConstraintFormat<Reserves> {
    public static final Field<double[]> RESERVES =
            Field.numbers("reserves", "For each period, the least that the holders together must be able to add");
    public static final Field<Boolean> HOLDS = Field.flag(
            "holdsReserve",
            "Whether the way from its share up to its max, or to the end of its ramp, counts as reserve");

    @Override
    public Class<Reserves> type() {
        return Reserves.class;
    }

    @Override
    public List<Field<?>> jobFields() {
        return List.of(RESERVES);
    }

    @Override
    public List<Field<?>> agentFields() {
        return List.of(HOLDS);
    }

    @Override
    public List<Field<?>> resultFields() {
        return List.of(
                Field.numbers(Reserves.PRICES, "With reserves: what the last unit of each period's reserve costs"));
    }

    @Override
    public List<Field<?>> agentResultFields() {
        return List.of(Field.numbers("reserve", "With reserves: what it could add in each period"));
    }

    @Override
    public void read(JobDraft job, ModelParts model) {
        Set<String> holders = job.agentsWith(agentFields())
                .filter(i -> job.fieldsOf(i).require(HOLDS))
                .mapToObj(job.agents()::id)
                .collect(Collectors.toSet());
        if (job.fields().has(RESERVES) || !holders.isEmpty()) {
            model.addToDispatch(new Reserves(job.fields().get(RESERVES, new double[0]), holders));
        }
    }

    @Override
    public Fields writeJob(Reserves reserves) {
        return Fields.of(RESERVES, Field.unlessEmpty(reserves.amounts()));
    }

    @Override
    public Fields writeAgent(Reserves reserves, String id, int agent) {
        return Fields.of(HOLDS, reserves.holders().contains(id) ? true : null);
    }
}
