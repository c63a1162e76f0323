package dev.allot.solver.fair;

import dev.allot.problem.Sum;
import dev.allot.sharing.Steps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Takes many whole steps at once, to a state from which single steps end where they would have ended anyway.
 *
 * <p>Until a leaf is blocked, a group serves its children in the order of their levels, so it passes through the state
 * "every step below some level". A child group's steps below a level are those that fit a budget of each resource. How
 * far a budget reaches is bracketed by two levels, and the jump goes to the lower. Children that it leaves behind are
 * the lowest, so single steps serve them first.
 */
final class Jump {
    /** Uses within this fraction of a budget may be on either side of it, by rounding or by a tie. */
    private static final double DOUBT = 1e-11;

    /** How close to its budget a group of leaves must come. Each group above it gets twice as much. */
    private static final double LOOSENESS = 1e-3;

    /** A look at a group takes about as long as this many at leaves. */
    private static final long LOOKS_FOR_A_GROUP = 80;

    private static final int MOST_ROUNDS = 40;
    private static final double MOST_GROWTH = 64;

    /** What some steps use at the least and at the most, by resource. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Uses(double[] least, double[] most) {}

    private final Steps steps;
    private final int resources;
    private final Runnable interruption;
    private long workLeft;
    private double taken;

    private Jump(Steps steps, int resources, long work, Runnable interruption) {
        this.steps = steps;
        this.resources = resources;
        this.interruption = interruption;
        workLeft = work;
    }

    /** Gives the steps taken. Leaves that no longer fit must have been blocked. {@code work} counts looks at a leaf. */
    static double take(Tenant top, Steps steps, long work, Runnable interruption) {
        Jump jump = new Jump(steps, top.perUnit.length, work, interruption);
        double[] unlimited = new double[jump.resources];
        Arrays.fill(unlimited, Double.POSITIVE_INFINITY);
        Group root = jump.new Group(top);
        double stepsLeft = 1 / part(root.largestStep, root.room);
        root.allow(plus(
                new double[jump.resources], Double.isFinite(stepsLeft) ? LOOSENESS * stepsLeft : 0, root.largestStep));
        root.take(unlimited);
        return jump.taken;
    }

    private static double[] plus(double[] one, double factor, double[] other) {
        double[] sum = one.clone();
        Arrays.setAll(sum, r -> one[r] + factor * other[r]);
        return sum;
    }

    private static double[] lesser(double[] one, double[] other) {
        double[] least = one.clone();
        Arrays.setAll(least, r -> Math.min(one[r], other[r]));
        return least;
    }

    /** The largest part of a budget that some uses take. */
    private static double part(double[] uses, double[] budget) {
        double part = 0;
        for (int r = 0; r < uses.length; r++) {
            part = uses[r] > 0 && budget[r] < Double.POSITIVE_INFINITY
                    ? Math.max(part, uses[r] / Math.max(0, budget[r]))
                    : part;
        }
        return part;
    }

    private final class Group {
        final Tenant tenant;
        final List<Tier> tiers = new ArrayList<>();
        final double[] largestStep = new double[resources];

        /** What its limits leave, and what it can use of that before a leaf in a group below may be blocked. */
        final double[] left = new double[resources];

        final double[] room = new double[resources];

        /** What it uses more with all leaves at their caps; infinite if its limits come first. */
        double[] full = new double[resources];

        int height = 1;

        Group(Tenant tenant) {
            this.tenant = tenant;
            double[] largestBelow = new double[resources];
            for (List<Tenant> members : tenant.tiers) {
                Tier tier = new Tier(members);
                if (tier.leaves.size() + tier.groups.size() > 0) {
                    tiers.add(tier);
                    full = plus(full, 1, tier.full);
                    Arrays.setAll(largestStep, r -> Math.max(largestStep[r], tier.leaves.largestStep(r)));
                }
                for (Group child : tier.groups) {
                    Arrays.setAll(largestBelow, r -> Math.max(largestBelow[r], child.largestStep[r]));
                    height = Math.max(height, child.height + 1);
                }
            }
            Arrays.setAll(largestStep, r -> Math.max(largestStep[r], largestBelow[r]));
            Arrays.setAll(left, r -> tenant.left(r));
            Arrays.setAll(room, r -> left[r] - largestBelow[r]);
            if (part(full, surely(room, -1)) > 1) {
                Arrays.fill(full, Double.POSITIVE_INFINITY);
            }
        }

        /** Shares out among the groups below what the searches may leave unknown. */
        void allow(double[] slack) {
            for (Tier tier : tiers) {
                tier.slack = tenant.parent == null ? tier.slack : slack;
                tier.groups.forEach(group -> group.allow(plus(new double[resources], 0.5 / tier.groups.size(), slack)));
            }
        }

        /** A budget with the doubt taken off or added. */
        double[] surely(double[] budget, int way) {
            double[] sure = new double[resources];
            Arrays.setAll(
                    sure,
                    r -> budget[r] == Double.POSITIVE_INFINITY
                            ? budget[r]
                            : Math.max(
                                    0,
                                    budget[r]
                                            + way
                                                    * DOUBT
                                                    * (tenant.use[r] + tenant.guaranteed[r] + Math.abs(budget[r]))));
            return sure;
        }

        /** What it may use more, if its level is to stay below this. */
        double[] budgetAt(double level) {
            double[] budget = new double[resources];
            Arrays.setAll(budget, r -> tenant.guaranteed[r] + level / tenant.perUnit[r] - tenant.use[r]);
            return budget;
        }

        double looseness() {
            return tenant.parent == null && height == 1 ? DOUBT : Math.min(0.25, Math.scalb(LOOSENESS, height - 1));
        }

        /** Of its steps up to the first that a budget does not cover. */
        Uses within(double[] budget) {
            double[] safe = surely(lesser(budget, room), -1);
            double[] ample = surely(budget, 1);
            double[] done = new double[resources];
            if (IntStream.range(0, resources).allMatch(r -> ample[r] == 0 || largestStep[r] == 0)) {
                return new Uses(done, done);
            }
            for (Tier tier : tiers) {
                if (part(plus(done, 1, tier.full), safe) > 1) {
                    double[] least = plus(
                            done,
                            1,
                            tier.seek(plus(safe, -1, done), false, looseness()).least());
                    double[] most = plus(
                            done,
                            1,
                            tier.seek(plus(ample, -1, done), true, looseness()).most());
                    // Once leaves may be blocked, only the budget and the limits are known.
                    double[] cover = lesser(ample, surely(left, 1));
                    return new Uses(least, part(most, surely(room, -1)) > 1 ? cover : lesser(most, cover));
                }
                done = plus(done, 1, tier.full);
            }
            return new Uses(done, done);
        }

        /** Takes steps that a budget surely covers, and gives what they use. */
        double[] take(double[] budget) {
            double[] safe = surely(lesser(budget, room), -1);
            double[] used = new double[resources];
            for (Tier tier : tiers) {
                boolean fills = part(plus(used, 1, tier.full), safe) <= 1 && Double.isFinite(Sum.of(tier.full));
                if (!fills) {
                    tier.seek(plus(safe, -1, used), false, looseness());
                }
                used = plus(used, 1, tier.take(fills ? Double.POSITIVE_INFINITY : tier.found));
                if (!fills) {
                    break;
                }
            }
            for (int r = 0; r < resources; r++) {
                tenant.use[r] += used[r];
            }
            return used;
        }
    }

    private final class Tier {
        final Leaves leaves;
        final List<Group> groups = new ArrayList<>();
        double[] full;

        /** A bracket whose uses differ by no more than this is narrow enough. */
        double[] slack = new double[resources];

        /** No child is below this level. */
        private double floor;

        /** How far above the floor the lowest child's dominant level is. Below that little is served, as a rule. */
        private final double lead;

        /** The level that the last search ended with. */
        double found;

        // The last look that saw any step, from which the next search guesses.
        private double lastRise;
        private double[] lastUses = {};

        Tier(List<Tenant> members) {
            leaves = new Leaves(members, steps, resources);
            full = leaves.usesAt(Double.POSITIVE_INFINITY, 0);
            floor = leaves.lowestLevel();
            double front = floor;
            for (Tenant member : members) {
                Group group = member.isLeaf() ? null : new Group(member);
                if (group != null && !group.tiers.isEmpty()) {
                    groups.add(group);
                    full = plus(full, 1, group.full);
                    double highest = Double.NEGATIVE_INFINITY;
                    for (int r = 0; r < resources; r++) {
                        floor = group.largestStep[r] > 0 ? Math.min(floor, member.level(r, 0)) : floor;
                        highest = group.largestStep[r] > 0 ? Math.max(highest, member.level(r, 0)) : highest;
                    }
                    front = Math.min(front, highest);
                }
            }
            lead = front - floor;
        }

        private Uses at(double level) {
            interruption.run();
            workLeft -= leaves.size() + LOOKS_FOR_A_GROUP * (1 + groups.size());
            double[] least = leaves.usesAt(level, -DOUBT);
            double[] most = leaves.hadDoubt() ? leaves.usesAt(level, DOUBT) : least;
            for (Group group : groups) {
                Uses uses = group.within(group.budgetAt(level));
                least = plus(least, 1, uses.least());
                most = plus(most, 1, uses.most());
            }
            return new Uses(least, most);
        }

        /** The uses at a level whose steps surely fit a budget, or else surely go {@code beyond} it. */
        Uses seek(double[] budget, boolean beyond, double looseness) {
            double[] endless = new double[resources];
            Arrays.fill(endless, Double.POSITIVE_INFINITY);
            Uses best = new Uses(new double[resources], endless);
            found = Double.NEGATIVE_INFINITY;
            double aim = 1 + (beyond ? looseness : -looseness) / 2;
            double low = 0;
            double lowPart = 0;
            double high = Double.POSITIVE_INFINITY;
            double highPart = Double.POSITIVE_INFINITY;
            Uses bracket = best;
            double rise = lead + firstRise(budget, aim);
            for (int round = 0; round < MOST_ROUNDS && workLeft > 0 && rise > low && rise < high; round++) {
                Uses uses = at(floor + rise);
                double part = part(beyond ? uses.least() : uses.most(), budget);

                if (part > 0 && Double.isFinite(part)) {
                    lastRise = rise;
                    lastUses = plus(plus(uses.least(), -0.5, uses.least()), 0.5, uses.most());
                }
                if (part > 1) {
                    high = rise;
                    highPart = part;
                } else {
                    low = rise;
                    lowPart = part;
                }
                bracket = part > 1 ? new Uses(bracket.least(), uses.most()) : new Uses(uses.least(), bracket.most());
                if ((part > 1) == beyond) {
                    best = uses;
                    found = floor + rise;
                }
                if (((part > 1) == beyond && Math.abs(part - 1) <= looseness)
                        || (Double.isFinite(high) && part(plus(bracket.most(), -1, bracket.least()), slack) <= 1)
                        || high - low
                                <= Math.max(
                                        looseness * (low > lead ? low - lead : low) / 4,
                                        groups.isEmpty() ? leaves.finestStep() / 8 : 0)) {
                    break;
                }
                // Uses are nearly linear in the level. Every third round halves the bracket, in case they are not.
                double between =
                        round % 3 == 2 || Double.isInfinite(highPart) ? 0.5 : (aim - lowPart) / (highPart - lowPart);
                double from = low < lead && lead < high ? lead : low;
                rise = Double.isInfinite(high)
                        ? lead
                                + (low - lead)
                                        * Math.min(MOST_GROWTH, Math.max(aim / lowPart, 1 + looseness * (1L << round)))
                        : from > low && round >= 2
                                ? lead
                                : from + (high - from) * (between > 0 && between < 1 ? between : 0.5);
            }
            return best;
        }

        private double firstRise(double[] budget, double aim) {
            double guess = lastUses.length == 0 ? 0 : (lastRise - lead) * aim / part(lastUses, budget);
            if (guess > 0 && Double.isFinite(guess)) {
                return guess;
            }
            double[] rates = leaves.rates();
            for (Group group : groups) {
                for (int r = 0; r < resources; r++) {
                    rates[r] += group.largestStep[r] > 0 ? 1 / group.tenant.perUnit[r] : 0;
                }
            }
            guess = aim / part(rates, budget);
            return guess > 0 && Double.isFinite(guess) ? guess : Math.min(1, leaves.finestStep());
        }

        double[] take(double level) {
            double[] used = new double[resources];
            if (level > Double.NEGATIVE_INFINITY) {
                used = leaves.usesAt(level, -DOUBT);
                taken += leaves.take();
                for (Group group : groups) {
                    used = plus(used, 1, group.take(group.budgetAt(level)));
                }
            }
            return used;
        }
    }
}
