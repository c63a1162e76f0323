package dev.allot.document.constraints;

import dev.allot.commitment.Commitment;
import dev.allot.commitment.Commitments;
import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Switching;
import dev.allot.document.catalogue.Parameter;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.problem.Constraint;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Model;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import dev.allot.sharing.SharingConstraint;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** What lets an agent be switched on and off. */
public final class CommitmentFormat implements ConstraintFormat<Commitments> {
    public static final Field<Long> MIN_UP =
            Field.count("minUp", "Once started, it stays on for this many periods, or to the end; 1 if missing");
    public static final Field<Long> MIN_DOWN =
            Field.count("minDown", "Once stopped, it stays off for this many periods, or to the end; 1 if missing");
    public static final Field<Boolean> ON = Field.flag(
            "on", "Whether it is on before the first period; if missing, whether previous is given and not 0");
    public static final Field<Long> SINCE =
            Field.count("since", "For how many periods it has been on or off by then; for ever if missing");
    public static final Field<Boolean> MUST_RUN = Field.flag("mustRun", "Whether it is on in every period");
    public static final Field<Double> START_COST = Field.number("startCost", "Of each start");
    public static final Field<Double> STOP_COST = Field.number("stopCost", "Of each stop");
    public static final Field<Double> START_LIMIT = Field.number("startLimit", "The most in its first period on");
    public static final Field<Double> STOP_LIMIT = Field.number("stopLimit", "The most in its last period on");

    private static final Field<Long> AFTER = Field.count("after", "Periods off").with(Field.Trait.REQUIRED);
    private static final Field<Double> COST =
            Field.number("cost", "Of a start after that long").with(Field.Trait.REQUIRED);

    public static final Field<List<Commitment.StartCost>> START_COSTS = Field.object(
                    "startCosts",
                    "StartCost",
                    "Instead of startCost, by rising after. A start costs the last entry whose after is at most the time off, or else the first",
                    List.of(AFTER, COST))
            .as(
                    (entry, limits) -> new Commitment.StartCost(entry.require(AFTER), entry.require(COST)),
                    entry -> Fields.of(AFTER, entry.after()).with(COST, entry.cost()))
            .repeated();

    public static final Field<Fields> COMMITMENT = Field.object(
            "commitment",
            "Commitment",
            "Lets the agent be off, with a share of 0 and no cost. When on, it is within its bounds and pays its whole cost",
            List.of(
                    MIN_UP,
                    MIN_DOWN,
                    ON,
                    SINCE,
                    MUST_RUN,
                    START_COST,
                    START_COSTS,
                    STOP_COST,
                    START_LIMIT,
                    STOP_LIMIT));

    @Override
    public Class<Commitments> type() {
        return Commitments.class;
    }

    @Override
    public List<Field<?>> agentFields() {
        return List.of(COMMITMENT);
    }

    @Override
    public List<Field<?>> snapshotFields() {
        return List.of(Field.output(
                        Switching.DECISIONS,
                        Parameter.Kind.SWITCH_TABLE,
                        "With on/off decisions: whether each agent is on, by period and agent")
                .with(Field.Trait.BY_AGENT));
    }

    @Override
    public List<Field<?>> agentResultFields() {
        return List.of(
                Field.output("on", Parameter.Kind.SWITCHES, "With on/off decisions: whether it is on in each period"),
                Field.number("startCost", "What its starts cost together; it is part of cost"),
                Field.number("stopCost", "Likewise for its stops"));
    }

    @Override
    public void check(Fields agent) {
        if (agent.has(COMMITMENT)) {
            Faults faults = new Faults();
            faults.attempt("/commitment", () -> commitment(agent.require(COMMITMENT)));
            faults.throwIfAny();
        }
    }

    private static Commitment commitment(Fields given) {
        List<Commitment.StartCost> listed = given.get(START_COSTS, List.of());
        double startCost = given.get(START_COST, 0.0);
        if (!listed.isEmpty() && given.has(START_COST)) {
            throw InvalidInputException.wrong("/startCosts", "there is both a startCost and startCosts; keep one");
        }
        new Faults().check("startCost", startCost, startCost >= 0, "0 or more").throwIfAny();
        return new Commitment(
                given.get(MIN_UP, 1L),
                given.get(MIN_DOWN, 1L),
                given.get(ON),
                given.get(SINCE, Commitment.FOR_EVER),
                given.get(MUST_RUN, false),
                startCost == 0 ? listed : List.of(new Commitment.StartCost(0, startCost)),
                given.get(STOP_COST, 0.0),
                given.get(START_LIMIT, Double.POSITIVE_INFINITY),
                given.get(STOP_LIMIT, Double.POSITIVE_INFINITY));
    }

    @Override
    public void read(JobDraft job, ModelParts model) {
        Map<String, Commitment> units = new HashMap<>();
        job.agentsWith(agentFields())
                .forEach(i ->
                        units.put(job.agents().id(i), commitment(job.fieldsOf(i).require(COMMITMENT))));
        if (!units.isEmpty()) {
            model.addToDispatch(new Commitments(units));
        }
    }

    @Override
    public List<Notice> review(Model model) {
        List<String> ids = Commitments.unableToStart(Dispatch.from(model));
        return ids.isEmpty()
                ? List.of()
                : List.of(Notice.Code.CANNOT_START.of(
                        "These units can never start, since their startLimit is below their min: "
                                + Text.someQuoted(ids) + ". Raise it to the min at least.",
                        ids));
    }

    @Override
    public Fields writeAgent(Commitments all, String id, int agent) {
        Commitment unit = all.units().get(id);
        if (unit == null) {
            return Fields.NONE;
        }
        List<Commitment.StartCost> starts = unit.startCosts();
        boolean isFlat = starts.size() == 1 && starts.get(0).after() == 0;
        return Fields.of(
                COMMITMENT,
                Fields.of(MIN_UP, unit.minUp() == 1 ? null : unit.minUp())
                        .with(MIN_DOWN, unit.minDown() == 1 ? null : unit.minDown())
                        .with(ON, unit.on())
                        .with(SINCE, unit.since() == Commitment.FOR_EVER ? null : unit.since())
                        .with(MUST_RUN, unit.mustRun() ? true : null)
                        .with(START_COST, isFlat ? starts.get(0).cost() : null)
                        .with(START_COSTS, isFlat || starts.isEmpty() ? null : starts)
                        .with(STOP_COST, unit.stopCost() == 0 ? null : unit.stopCost())
                        .with(START_LIMIT, Field.unlessEndless(unit.startLimit()))
                        .with(STOP_LIMIT, Field.unlessEndless(unit.stopLimit())));
    }

    /** A start cost that an update gives in one form replaces the other form. */
    @Override
    public Fields beforeUpdate(Fields agent, Fields update) {
        Fields given = update.get(COMMITMENT, Fields.NONE);
        return agent.has(COMMITMENT)
                        && (given.has(START_COST)
                                || !given.get(START_COSTS, List.of()).isEmpty())
                ? agent.with(
                        COMMITMENT,
                        agent.require(COMMITMENT).with(START_COST, null).with(START_COSTS, null))
                : agent;
    }

    /** Each unit goes on from its state in the parent's first period, unless the change says otherwise. */
    @Override
    public void carryOver(Parent parent, JobDraft job) {
        Constraint.Answer latest = parent.latest();
        if (latest == null
                || job.agentsWith(agentFields()).findAny().isEmpty()
                || parent.model().constraint(SharingConstraint.Placement.class).isPresent()) {
            return;
        }
        Dispatch before = Dispatch.from(parent.model());
        for (int i : job.agentsWith(agentFields())
                .filter(i -> parent.positions()[i] >= 0)
                .toArray()) {
            int old = parent.positions()[i];
            Commitment unit = Objects.requireNonNullElse(Commitments.of(before, old), Commitment.FREE);
            Fields given = parent.given().get(i);
            Fields state = given.get(COMMITMENT, Fields.NONE);
            double share = latest.shares()[0][old];
            boolean ran = before.switches(old) ? before.isOn(latest, 0, old) : share != 0;
            Double previous = given.get(RampsFormat.PREVIOUS);
            boolean on = state.get(ON, previous == null ? ran : previous != 0);
            long since = on != ran || (before.switches(old) && ran != unit.startsOn(before.rules(old)))
                    ? 1
                    : unit.since() + 1;
            job.changeAgent(
                    i,
                    agent -> agent.with(
                                    COMMITMENT,
                                    agent.require(COMMITMENT).with(ON, on).with(SINCE, state.get(SINCE, since)))
                            .with(
                                    RampsFormat.PREVIOUS,
                                    previous == null
                                                    && on == ran
                                                    && (share != 0
                                                            || !on
                                                            || job.agents().min()[i] <= 0)
                                            ? Double.valueOf(share)
                                            : previous));
        }
    }
}
