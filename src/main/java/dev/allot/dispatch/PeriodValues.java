package dev.allot.dispatch;

import static dev.allot.problem.Text.quote;

import dev.allot.problem.Agent;
import dev.allot.problem.Constraint;
import dev.allot.problem.Fault;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Model;
import dev.allot.problem.Polynomial;
import dev.allot.problem.Quadratic;
import dev.allot.problem.Share;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Some agents' bounds or costs change from period to period. */
public record PeriodValues(List<UnitRules> rules) implements Constraint {
    /** A value of a series, while it is read, kept and stored. */
    public static final long VALUE_BYTES = 40;

    @Override
    public String name() {
        return "a series";
    }

    @Override
    public void validate(Model job, Faults faults) {
        for (int i = 0; i < rules.size(); i++) {
            if (!rules.get(i).series().isEmpty()) {
                if (rules.get(i).series().inflow().length > 0 && rules.get(i).storage() == null) {
                    faults.add(
                            "/agents/" + i + "/series/inflow",
                            quote(job.agents().id(i))
                                    + " has an inflow, but is no store; give it storage, or remove the list");
                }
                checkSeries(
                        "/agents/" + i + "/series",
                        job.agents().get(i),
                        rules.get(i).series(),
                        ((Dispatch) job).horizon(),
                        ((Dispatch) job).switches(i),
                        faults);
            }
        }
    }

    private static void checkSeries(
            String place, Agent agent, Series series, Horizon horizon, boolean switches, Faults faults) {
        if (!horizon.isSchedule()) {
            faults.add(
                    place,
                    quote(agent.id()) + " has a series, but the job has one total; give totals, or remove the series");
            return;
        }
        int before = faults.count();
        checkList(place + "/min", agent, series.min(), horizon, faults);
        checkList(place + "/max", agent, series.max(), horizon, faults);
        checkList(place + "/b", agent, series.b(), horizon, faults);
        checkList(place + "/a", agent, series.a(), horizon, faults);
        checkList(place + "/inflow", agent, series.inflow(), horizon, faults);
        Map.of("a", series.a(), "inflow", series.inflow()).forEach((name, values) -> {
            if (Arrays.stream(values).anyMatch(value -> value < 0)) {
                faults.add(
                        place + "/" + name,
                        "this list of " + quote(agent.id()) + " has a value below 0; use 0 or more");
            }
        });
        if (agent.cost() instanceof Share) {
            faults.add(
                    place,
                    quote(agent.id())
                            + " has a share cost, which sets its own bounds; use another cost, or remove the series");
        }
        if (series.changesCost() && !(agent.cost() instanceof Quadratic)) {
            faults.add(
                    place + (series.b().length > 0 ? "/b" : "/a"),
                    "the cost of " + quote(agent.id()) + " has no " + (series.b().length > 0 ? "b" : "a")
                            + " to replace; use a quadratic cost, or remove the list");
        }
        for (int t = 0; t < horizon.periods() && faults.count() == before; t++) {
            double min = series.min().length > 0 ? series.min()[t] : agent.min();
            double max = series.max().length > 0 ? series.max()[t] : agent.max();
            // A unit that can be off is off while its max is below its min.
            if (min > max ? !switches : max <= agent.cost().pole() || agent.cost() instanceof Polynomial) {
                String pointer = place + (series.max().length > 0 ? "/max/" : "/min/") + t;
                String during = horizon.during(t).strip();
                try {
                    Agent unused = new Agent(agent.id(), min, max, agent.cost());
                } catch (InvalidInputException refusal) {
                    faults.adopt(refusal, fault -> Fault.at(pointer, during + ", " + fault.detail()));
                }
            }
        }
    }

    private static void checkList(String place, Agent agent, double[] values, Horizon horizon, Faults faults) {
        if (values.length > 0 && values.length != horizon.periods()) {
            faults.add(
                    place,
                    "this list of " + quote(agent.id()) + " has " + values.length + " values for " + horizon.periods()
                            + " periods; give one for each");
        } else if (!Arrays.stream(values).allMatch(Faults::isUsable)) {
            faults.add(
                    place,
                    "this list of " + quote(agent.id()) + " must hold finite numbers no larger than 1e50 in size");
        }
    }

    /** Bounds hold exactly. */
    @Override
    public boolean isBrokenBy(Model job, Answer answer, double allowance) {
        Dispatch dispatch = (Dispatch) job;
        Reach stated = dispatch.reach();
        for (int t = 0; t < answer.shares().length; t++) {
            double[] shares = answer.shares()[t];
            for (int i = 0; i < shares.length; i++) {
                if (dispatch.isOn(answer, t, i)
                        ? !(shares[i] >= stated.min(t, i) && shares[i] <= stated.max(t, i))
                        : shares[i] != 0) {
                    return true;
                }
            }
        }
        return false;
    }

    @Override
    public long bytes(Model job) {
        return rules.stream()
                .map(UnitRules::series)
                .mapToLong(series -> UnitRules.BYTES + VALUE_BYTES * series.size())
                .sum();
    }
}
