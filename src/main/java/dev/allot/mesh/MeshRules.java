package dev.allot.mesh;

import dev.allot.problem.Faults;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a site trades.
 *
 * @param tick the unit of account, which must be the same at every site
 * @param tolerance the gap at which trading rests
 * @param eta if finite, a trade is at most η(uᵅ + uᵝ) for a price difference u, but at least a tick
 * @param maxInFlight the fraction of the pooled demand that may be given and not yet taken; 1 sets no bound
 * @param releaseAfter the silence after which the trades with a site are undone, counted in beats of a second; null for never
 */
public record MeshRules(
        double tick,
        double tolerance,
        double alpha,
        double beta,
        double eta,
        double maxInFlight,
        @Nullable Duration releaseAfter) {
    public static final MeshRules DEFAULT = new MeshRules(1e-6, 1e-6, 0.3, 1.7, Double.POSITIVE_INFINITY);

    /** With at most 5% in flight, and no release. */
    public MeshRules(double tick, double tolerance, double alpha, double beta, double eta) {
        this(tick, tolerance, alpha, beta, eta, 0.05, null);
    }

    public MeshRules {
        new Faults()
                .positive("tick", tick)
                .check("tolerance", tolerance, tolerance >= 0 && tolerance < 1, "from 0 to below 1")
                .check("alpha", alpha, alpha > 0 && alpha <= 1, "above 0 and at most 1")
                .check("beta", beta, beta >= 1, "1 or more")
                .positive("eta", eta == Double.POSITIVE_INFINITY ? 1 : eta)
                .check("max-in-flight", maxInFlight, maxInFlight > 0 && maxInFlight <= 1, "above 0 and at most 1")
                .check(
                        "release-after",
                        releaseAfter == null ? 0 : (double) releaseAfter.toSeconds(),
                        releaseAfter == null || releaseAfter.toSeconds() >= 1,
                        "1 second or more, written as in 30s")
                .throwIfAny();
    }

    public MeshRules withTick(double size) {
        return new MeshRules(size, tolerance, alpha, beta, eta, maxInFlight, releaseAfter);
    }

    public MeshRules withTolerance(double gap) {
        return new MeshRules(tick, gap, alpha, beta, eta, maxInFlight, releaseAfter);
    }

    public MeshRules withSignumRule(double smallPower, double largePower, double rate) {
        return new MeshRules(tick, tolerance, smallPower, largePower, rate, maxInFlight, releaseAfter);
    }

    public MeshRules withMaxInFlight(double fraction) {
        return new MeshRules(tick, tolerance, alpha, beta, eta, fraction, releaseAfter);
    }

    public MeshRules withReleaseAfter(@Nullable Duration silence) {
        return new MeshRules(tick, tolerance, alpha, beta, eta, maxInFlight, silence);
    }

    /** The largest trade between a giver and a taker, in ticks. */
    long mostTicks(double lastPrice, double nextPrice) {
        double difference = lastPrice > nextPrice ? lastPrice - nextPrice : 0;
        return Double.isInfinite(eta)
                ? Long.MAX_VALUE
                : Math.max(1, (long) (eta * (Math.pow(difference, alpha) + Math.pow(difference, beta)) / tick));
    }
}
