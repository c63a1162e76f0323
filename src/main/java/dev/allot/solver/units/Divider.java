package dev.allot.solver.units;

import static dev.allot.problem.Text.quote;

import dev.allot.problem.Agent;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Cost;
import dev.allot.problem.Doubles;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Problem;
import dev.allot.problem.Share;
import dev.allot.problem.Sum;
import dev.allot.sharing.Division;
import dev.allot.sharing.Groups;
import dev.allot.sharing.Steps;
import dev.allot.solver.exact.Optimum;
import dev.allot.solver.feasible.ProportionalSplit;
import java.util.Arrays;

/** Solves a division from the top down. Each group's optimum is exact, and is checked apart from how it was found. */
public final class Divider {
    private final Division division;
    private final Groups groups;
    private final AgentTable agents;
    private final double[] shares;
    private final double price;
    private double slack;

    public Divider(Division division) {
        this.division = division;
        groups = division.groups();
        agents = division.agents();
        shares = new double[agents.size()];
        price = divide(Groups.TOP, division.placed()) + 0.0;
        for (int k = 1; k < groups.order().length; k++) {
            divide(groups.order()[k], shares[groups.order()[k]]);
        }
    }

    /** Gives the price. */
    private double divide(int group, double amount) {
        boolean isShort = division.isShort(group, amount);
        if (group != Groups.TOP && agents.curved().length > 0) {
            checkRoomForLogarithms(group, amount);
        }
        // The top's price is reported, so it follows the general rule for steps of the supply.
        if (division.steps() == null && group != Groups.TOP && !isShort) {
            double quick = takesBounds(group, amount)
                    ? Double.POSITIVE_INFINITY
                    : SmallQuadratic.solve(division, group, amount, shares);
            if (!Double.isNaN(quick)) {
                return Double.isFinite(quick) ? certify(group, quick) : quick;
            }
        }
        int[] children = Arrays.copyOfRange(groups.members(), groups.first(group), groups.end(group));
        AgentTable table = isShort ? byMinima(children) : agents.select(children, division.low(), division.high());
        Problem problem = new Problem(amount, table);
        Optimum optimum = Optimum.find(problem, ProportionalSplit.coldStart(problem), Double.NaN, () -> {});
        Steps steps = division.steps();
        optimum = steps == null ? optimum : WholeUnits.find(table, amount, steps, optimum);
        for (int k = 0; k < children.length; k++) {
            shares[children[k]] = optimum.allocation()[k];
        }
        if (isShort) {
            return Arrays.stream(children)
                    .mapToDouble(i -> agents.cost(i).slope(shares[i]))
                    .average()
                    .orElseThrow();
        }
        return steps == null
                ? certify(group, problem.prices().nearest(optimum.price(), -Double.MIN_NORMAL))
                : optimum.price();
    }

    private void checkRoomForLogarithms(int group, double amount) {
        int[] children = Arrays.copyOfRange(groups.members(), groups.first(group), groups.end(group));
        double least =
                Arrays.stream(children).mapToDouble(i -> division.low()[i]).sum();
        for (int i : children) {
            if (Double.isFinite(least)
                    && amount - least <= Problem.SUM_TOLERANCE * Math.abs(least)
                    && division.low()[i] == agents.cost(i).pole()) {
                throw InvalidInputException.wrong(
                        "/agents/" + i + "/min",
                        "the group " + quote(agents.id(group))
                                + " gets only its children's minima, and there the logarithm of " + quote(agents.id(i))
                                + " is infinite; raise that min");
            }
        }
    }

    /** If the amount leaves no choice, gives every child its bound. */
    private boolean takesBounds(int group, double amount) {
        double[] bounds = amount >= division.high()[group]
                ? division.high()
                : amount <= division.low()[group] ? division.low() : null;
        if (bounds == null) {
            return false;
        }
        Sum sum = new Sum();
        for (int at = groups.first(group); at < groups.end(group); at++) {
            int i = groups.members()[at];
            shares[i] = bounds[i];
            sum.add(bounds[i]);
        }
        return sum.value() == amount;
    }

    /** Weights that divide an amount in proportion to the minima. */
    private AgentTable byMinima(int[] children) {
        return AgentTable.of(Arrays.stream(children)
                .mapToObj(i -> new Agent(agents.id(i), 0, division.low()[i], new Share(division.low()[i])))
                .toList());
    }

    /** Adds what the children could save at the price, which is the group's cost less its lower bound. */
    private double certify(int group, double atPrice) {
        for (int at = groups.first(group); at < groups.end(group); at++) {
            int i = groups.members()[at];
            double x = shares[i];
            double a = agents.a()[i];
            if (a > 0) {
                double best = Doubles.clip((atPrice - agents.b()[i]) / (2 * a), division.low()[i], division.high()[i]);
                slack += Math.max(0, (a * (x + best) + agents.b()[i] - atPrice) * (x - best));
            } else {
                Cost cost = agents.cost(i);
                double saving = cost.netValue(x, atPrice)
                        - cost.netValue(cost.respond(atPrice, 0, x, division.low()[i], division.high()[i]), atPrice);
                slack += saving <= 0x1p-48 * (cost.termSize(x) + Math.abs(atPrice * x)) ? 0 : saving;
            }
        }
        return atPrice;
    }

    public double[] shares() {
        return shares;
    }

    /** Of the top division. */
    public double price() {
        return price;
    }

    /** The cost less the lower bound, over all groups. */
    public double slack() {
        return slack;
    }
}
