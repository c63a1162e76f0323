package dev.allot.dispatch;

import static dev.allot.problem.Text.show;

import dev.allot.problem.Faults;

/**
 * A store of energy. A share x above 0 lowers its level by x·hours / dischargeEfficiency, and one below 0 raises it by
 * −x·hours · chargeEfficiency.
 *
 * @param level at the start
 * @param finalLevel the least at the end
 * @param cyclic whether it starts at any level, and ends at that same level; the two levels above then do not count
 * @param loss the fraction of its level that it loses in an hour; a given {@code level} loses nothing in the first period
 */
public record Storage(
        double capacity,
        double level,
        double finalLevel,
        double chargeEfficiency,
        double dischargeEfficiency,
        boolean cyclic,
        double loss) {
    /** A store that neither leaks nor is cyclic. */
    public Storage(
            double capacity, double level, double finalLevel, double chargeEfficiency, double dischargeEfficiency) {
        this(capacity, level, finalLevel, chargeEfficiency, dischargeEfficiency, false, 0);
    }

    public Storage withCycle() {
        return new Storage(capacity, 0, 0, chargeEfficiency, dischargeEfficiency, true, loss);
    }

    public Storage withLoss(double perHour) {
        return new Storage(capacity, level, finalLevel, chargeEfficiency, dischargeEfficiency, cyclic, perHour);
    }

    /** The part of its level before a period that it keeps through it. */
    public double kept(Horizon horizon, int period) {
        return loss == 0 || (period == 0 && !cyclic) ? 1 : Math.pow(1 - loss, horizon.hours(period));
    }

    public Storage {
        String fits = "from 0 to the capacity " + show(capacity);
        Faults faults = new Faults()
                .check("loss", loss, loss >= 0 && loss < 1, "0 or more and below 1")
                .check("capacity", capacity, capacity >= 0, "0 or more")
                .check("level", level, level >= 0 && level <= capacity, fits)
                .check(
                        "chargeEfficiency",
                        chargeEfficiency,
                        chargeEfficiency > 0 && chargeEfficiency <= 1,
                        "above 0 and at most 1")
                .check(
                        "dischargeEfficiency",
                        dischargeEfficiency,
                        dischargeEfficiency > 0 && dischargeEfficiency <= 1,
                        "above 0 and at most 1");
        if (finalLevel != level) {
            faults.check("finalLevel", finalLevel, finalLevel >= 0 && finalLevel <= capacity, fits);
        }
        faults.throwIfAny();
    }

    /** A store without losses that ends at least as full as it starts. */
    public Storage(double capacity, double level) {
        this(capacity, level, level, 1, 1);
    }

    public Storage withEfficiencies(double charge, double discharge) {
        return new Storage(capacity, level, finalLevel, charge, discharge, cyclic, loss);
    }

    public Storage withFinalLevel(double least) {
        return new Storage(capacity, level, least, chargeEfficiency, dischargeEfficiency, cyclic, loss);
    }

    /** Whether charging and discharging at once would waste energy. */
    public boolean hasLosses() {
        return chargeEfficiency * dischargeEfficiency < 1;
    }

    /** By how much a share lowers the level in an hour. */
    public double drain(double share) {
        return share > 0 ? share / dischargeEfficiency : share * chargeEfficiency;
    }
}
