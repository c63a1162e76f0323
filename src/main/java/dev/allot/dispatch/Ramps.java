package dev.allot.dispatch;

import dev.allot.problem.Constraint;
import dev.allot.problem.Model;
import java.util.List;
import java.util.Objects;

/** Some shares may change only so much from one period to the next. */
public record Ramps(List<UnitRules> rules) implements Constraint {
    @Override
    public String name() {
        return "ramps";
    }

    @Override
    public boolean limitsAnything() {
        return rules.stream().anyMatch(UnitRules::hasRamp);
    }

    @Override
    public boolean isBrokenBy(Model job, Answer answer, double allowance) {
        double[][] schedule = answer.shares();
        for (int i = 0; i < rules.size(); i++) {
            UnitRules unit = rules.get(i);
            double before = Objects.requireNonNullElse(unit.previous(), schedule[0][i]);
            Dispatch dispatch = (Dispatch) job;
            // Ramps hold only between two periods on.
            boolean wasOn = !dispatch.switches(i)
                    || job.constraint(Switching.class)
                            .orElseThrow()
                            .startsOn(job.agents().id(i), unit);
            for (int t = 0; t < schedule.length && unit.hasRamp(); t++) {
                boolean isOn = dispatch.isOn(answer, t, i);
                double rise = schedule[t][i] - before;
                if (wasOn && isOn && (rise > unit.rampUp() + allowance || -rise > unit.rampDown() + allowance)) {
                    return true;
                }
                before = schedule[t][i];
                wasOn = isOn;
            }
        }
        return false;
    }

    @Override
    public long bytes(Model job) {
        return UnitRules.BYTES * rules.size();
    }
}
