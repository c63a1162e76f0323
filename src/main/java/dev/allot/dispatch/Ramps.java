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
            for (int t = 0; t < schedule.length && unit.hasRamp(); t++) {
                double rise = schedule[t][i] - before;
                if (rise > unit.rampUp() + allowance || -rise > unit.rampDown() + allowance) {
                    return true;
                }
                before = schedule[t][i];
            }
        }
        return false;
    }

    @Override
    public long bytes(Model job) {
        return UnitRules.BYTES * rules.size();
    }
}
