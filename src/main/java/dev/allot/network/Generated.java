package dev.allot.network;

import dev.allot.problem.Faults;
import dev.allot.problem.Text;
import org.jspecify.annotations.Nullable;

/**
 * A graph drawn from the seed, with its links dealt out over {@code count} graphs.
 *
 * @param probability of each link, for {@link Type#ERDOS_RENYI} only
 */
public record Generated(Type type, @Nullable Double probability, int count) implements Topology {
    public static final double DEFAULT_PROBABILITY = 0.2;
    public static final int MOST_GRAPHS = 10_000;
    public static final Generated EXPANDER = new Generated(Type.EXPANDER, null, 1);

    /** The kinds of generated graph. */
    public enum Type {
        /** Three random cycles through all agents. */
        EXPANDER,
        ERDOS_RENYI,
        RING,
        COMPLETE
    }

    public Generated {
        Faults faults = new Faults().check("count", count, count >= 1 && count <= MOST_GRAPHS, "1 to " + MOST_GRAPHS);
        if (type == Type.ERDOS_RENYI) {
            probability = probability == null ? DEFAULT_PROBABILITY : probability;
            faults.check("probability", probability, probability > 0 && probability <= 1, "above 0 and at most 1");
        } else if (probability != null) {
            faults.add(
                    "/probability",
                    "type " + Text.label(type) + " does not use probability; remove it or choose erdos-renyi");
        }
        faults.throwIfAny();
    }

    @Override
    public double expectedLinks(int agents) {
        double pairs = agents * (agents - 1.0) / 2;
        return switch (type) {
            case EXPANDER -> Math.min(pairs, (double) Generators.EXPANDER_CYCLES * agents);
            case RING -> Math.min(pairs, agents);
            case ERDOS_RENYI, COMPLETE -> pairs * linkProbability();
        };
    }

    double linkProbability() {
        return probability == null ? 1 : probability;
    }
}
