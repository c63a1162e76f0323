package dev.allot.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.allot.testing.Problems;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CostTest {
    @Property(seed = "1", tries = 300)
    void aResponseIsTheMinimumOfItsObjective(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Agent agent = Problems.random(seed).agents().get(0);
        double price = random.nextDouble(-40, 40);
        double stiffness = Math.exp(random.nextDouble(-5, 3));
        double anchor = random.nextDouble(-100, 100);
        DoubleUnaryOperator objective =
                x -> agent.cost().value(x) - price * x + stiffness * (x - anchor) * (x - anchor) / 2;

        double best = agent.cost().respond(price, stiffness, anchor, agent.min(), agent.max());

        assertThat(best).isBetween(agent.min(), agent.max());
        for (double step : new double[] {-10, -1e-3, 1e-3, 10}) {
            double other = objective.applyAsDouble(Doubles.clip(best + step, agent.min(), agent.max()));
            assertThat(objective.applyAsDouble(best)).isLessThanOrEqualTo(other + 1e-12 * Math.abs(other));
        }
    }

    @Test
    void endSegmentsExtend() {
        Cost curve = new PiecewiseLinear(new double[] {10, 20, 30}, new double[] {100, 200, 500});
        assertThat(DoubleStream.of(0, 20, 25, 40).map(curve::value)).containsExactly(0.0, 200.0, 350.0, 800.0);
    }

    @Test
    void aBendFromRoundingIsMendedAndARealOneRefused() {
        PiecewiseLinear mended = new PiecewiseLinear(new double[] {0, 1, 2}, new double[] {1000, 1033.334, 1066.666});
        assertThat(mended.mendedBy()).isCloseTo(0.001, within(1e-9));
        assertThat(mended.value(1)).isCloseTo(1033.333, within(1e-9));
        assertThatThrownBy(() -> new PiecewiseLinear(new double[] {0, 1, 2}, new double[] {1e9, 1e9 + 9, 1e9 + 10}))
                .hasMessageContaining("slope falls from 9 to 1 at x = 1");
    }

    @Test
    void aPolynomialNeedsToBeConvexOnlyWithinItsBounds() {
        // Its second derivative, 12·(x − 1)·(x − 1.001), is negative on a sliver that sampling would miss.
        Polynomial sliver = new Polynomial(0, 0, 6.006, -4.002, 1);
        assertThat(sliver.concavePoint(-50, 50).orElseThrow()).isBetween(1.0, 1.001);
        assertThat(sliver.concavePoint(2, Problems.NONE)).isEmpty();
        assertThat(new Polynomial(0, 0, 0, 1).concavePoint(0, Problems.NONE)).isEmpty();
        assertThat(new Polynomial(0, 0, 1e6, -1e-6).concavePoint(0, Problems.NONE))
                .isPresent();
    }
}
