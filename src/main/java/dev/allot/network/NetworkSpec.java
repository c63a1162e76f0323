package dev.allot.network;

import dev.allot.problem.Faults;

/**
 * Who can trade with whom, and when.
 *
 * @param weights how a link without a weight of its own gets one
 * @param switchEvery the iterations for which each graph of the sequence is active
 * @param dropProbability the chance that a link is lost, both ways, in an iteration
 * @param seed decides generated links and losses
 */
public record NetworkSpec(Topology topology, Weights weights, long switchEvery, double dropProbability, long seed) {
    public static final NetworkSpec DEFAULT = of(Generated.EXPANDER);

    /** The rule for links without a weight. */
    public enum Weights {
        /** 1 / (1 + the larger degree of the link's ends in that graph). */
        METROPOLIS,
        UNIT
    }

    public NetworkSpec {
        new Faults()
                .check("switchEvery", (double) switchEvery, switchEvery >= 1, "1 or more")
                .check(
                        "dropProbability",
                        dropProbability,
                        dropProbability >= 0 && dropProbability < 1,
                        "at least 0 and below 1")
                .throwIfAny();
    }

    /** A topology with the default weights, switching and seed, and no loss. */
    public static NetworkSpec of(Topology topology) {
        return new NetworkSpec(topology, Weights.METROPOLIS, 1, 0, 1);
    }
}
