package dev.allot.solver.fair;

import dev.allot.sharing.Steps;
import java.util.Arrays;
import java.util.List;

/** The sibling leaves that can still grow, in arrays. A leaf's level is linear in its steps, from its guarantee on. */
final class Leaves {
    /** Sums are taken over blocks of this many, which keeps their rounding far below what a limit allows. */
    private static final int BLOCK = 512;

    private final Steps steps;
    private final Tenant[] tenants;
    private final double[] counts;
    private final double[] caps;
    private final double[] guarantees;

    // The steps for a unit of level, above and below the guarantee.
    private final double[] paceAbove;
    private final double[] paceBelow;

    /** By resource and leaf, for one step. */
    private final double[][] needs;

    private final double[] more;
    private double finestStep = Double.POSITIVE_INFINITY;
    private double lowestLevel = Double.POSITIVE_INFINITY;
    private boolean hadDoubt;

    Leaves(List<Tenant> members, Steps steps, int resources) {
        this.steps = steps;
        tenants = members.stream()
                .filter(member -> member.isLeaf() && member.canGrow())
                .toArray(Tenant[]::new);
        counts = new double[size()];
        caps = new double[size()];
        guarantees = new double[size()];
        paceAbove = new double[size()];
        paceBelow = new double[size()];
        more = new double[size()];
        needs = new double[resources][size()];
        double step = steps.size();
        for (int k = 0; k < size(); k++) {
            Tenant leaf = tenants[k];
            double steepest = 0;
            double flattest = Double.POSITIVE_INFINITY;
            for (int r = 0; r < resources; r++) {
                needs[r][k] = step * leaf.needs[r];
                double slope = needs[r][k] * leaf.perUnit[r];
                steepest = slope > steepest ? slope : steepest;
                flattest = needs[r][k] > 0 && slope < flattest ? slope : flattest;
            }
            guarantees[k] = leaf.guarantee / step;
            counts[k] = steps.count(leaf.tasks);
            caps[k] = Math.min(steps.count(leaf.cap), Steps.MOST);
            paceAbove[k] = 1 / steepest;
            paceBelow[k] = 1 / flattest;
            finestStep = Math.min(finestStep, steepest);
            lowestLevel = Math.min(
                    lowestLevel, (counts[k] - guarantees[k]) * (counts[k] < guarantees[k] ? flattest : steepest));
        }
    }

    int size() {
        return tenants.length;
    }

    /** The least by which one step raises a level. */
    double finestStep() {
        return finestStep;
    }

    double lowestLevel() {
        return lowestLevel;
    }

    double largestStep(int resource) {
        return Arrays.stream(needs[resource]).max().orElse(0);
    }

    /** What they use more for a unit of level, if all rise. */
    double[] rates() {
        return uses(paceAbove);
    }

    /** What all steps up to a level use. Each count is moved by the fraction {@code doubt} before it is rounded down. */
    double[] usesAt(double level, double doubt) {
        if (level == Double.POSITIVE_INFINITY) {
            Arrays.setAll(more, k -> caps[k] - counts[k]);
            return uses(more);
        }
        double[] pace = level < 0 ? paceBelow : paceAbove;
        hadDoubt = false;
        for (int k = 0; k < more.length; k++) {
            double rise = level * pace[k];
            double margin = doubt * (guarantees[k] + Math.abs(rise));
            double count = Math.floor(guarantees[k] + rise + margin);
            hadDoubt |= guarantees[k] + rise - margin >= count + 1;
            more[k] = count > counts[k] ? (count < caps[k] ? count : caps[k]) - counts[k] : 0;
        }
        return uses(more);
    }

    /** Whether the last look, with a negative doubt, may have left out a step. */
    boolean hadDoubt() {
        return hadDoubt;
    }

    private double[] uses(double[] amounts) {
        double[] uses = new double[needs.length];
        for (int r = 0; r < uses.length; r++) {
            for (int from = 0; from < amounts.length; from += BLOCK) {
                double sum = 0;
                for (int k = from; k < Math.min(amounts.length, from + BLOCK); k++) {
                    sum += needs[r][k] * amounts[k];
                }
                uses[r] += sum;
            }
        }
        return uses;
    }

    /** Takes the steps of the last look, and gives their number. */
    double take() {
        double taken = 0;
        for (int k = 0; k < more.length; k++) {
            tenants[k].tasks = steps.value(counts[k] + more[k]);
            taken += more[k];
        }
        return taken;
    }
}
