package dev.allot.solver.kernel;

import static jdk.incubator.vector.VectorOperators.EXP;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LOG;
import static jdk.incubator.vector.VectorOperators.LOG1P;

import dev.allot.problem.AgentTable;
import dev.allot.problem.Sum;
import java.util.Arrays;
import java.util.Set;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The SIMD form. Its arithmetic is the scalar form's, operation for operation, so only logarithms, exponentials and sums can
 * differ, in their last bits. Each loop is small on purpose: one that the compiler cannot inline whole allocates.
 */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** Vector code is slow until it is compiled, and short loops would not earn that back. */
    private static final int SHORTEST = 64;

    /** Exponentials beyond this count as 0 or infinite either way, and the vector routine is slow on them. */
    private static final double LARGEST_EXPONENT = 700;

    /** Each lane's sum, each lane's error, and the values after the last whole vector. */
    private static final ThreadLocal<double[]> SCRATCH = ThreadLocal.withInitial(() -> new double[3 * LANES]);

    private final ScalarKernels scalar = new ScalarKernels("for short loops");

    VectorKernels() {
        // Elsewhere the JDK may compute a vector's logarithm lane by lane, slower than a plain loop.
        if (LANES < 4
                || !Set.of("amd64", "x86_64").contains(System.getProperty("os.arch"))
                || System.getProperty("os.name", "").startsWith("Mac")) {
            throw new UnsupportedOperationException("the vector kernels need AVX2 or AVX-512 on Linux or Windows");
        }
    }

    @Override
    public String describe() {
        return "vector kernels, " + LANES + " doubles wide";
    }

    /** Where the vector loop over a range ends. */
    private static int end(int from, int to) {
        return to - from < SHORTEST ? from : from + SPECIES.loopBound(to - from);
    }

    private static DoubleVector load(double[] values, int at) {
        return DoubleVector.fromArray(SPECIES, values, at);
    }

    private static DoubleVector clip(DoubleVector x, DoubleVector min, DoubleVector max) {
        return min.blend(max.blend(x, x.lt(max)), x.compare(GT, min));
    }

    @Override
    public double sum(double first, double[] values) {
        int end = end(0, values.length);
        if (end == 0) {
            return Sum.of(first, values);
        }
        DoubleVector sums = DoubleVector.zero(SPECIES);
        DoubleVector errors = DoubleVector.zero(SPECIES);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector value = load(values, i);
            DoubleVector next = sums.add(value);
            DoubleVector added = next.sub(sums);
            errors = errors.add(sums.sub(next.sub(added)).add(value.sub(added)));
            sums = next;
        }
        double[] lanes = SCRATCH.get();
        sums.intoArray(lanes, 0);
        errors.intoArray(lanes, LANES);
        System.arraycopy(values, end, lanes, 2 * LANES, values.length - end);
        Arrays.fill(lanes, 2 * LANES + values.length - end, lanes.length, 0);
        double sum = Sum.of(first, lanes);
        // An infinite value makes its lane's error NaN.
        return Double.isNaN(sum) ? Sum.of(first, values) : sum;
    }

    @Override
    public void signedPowers(double[] u, int count, double low, double high) {
        int end = end(0, count);
        for (int k = 0; k < end; k += LANES) {
            DoubleVector value = load(u, k);
            DoubleVector log = value.abs().blend(1, value.eq(0)).lanewise(LOG);
            DoubleVector size = log.mul(low).lanewise(EXP).add(log.mul(high).lanewise(EXP));
            size.blend(size.neg(), value.lt(0)).blend(0, value.eq(0)).intoArray(u, k);
        }
        ScalarKernels.signedPowers(u, end, count, low, high);
    }

    @Override
    public void respond(
            AgentTable agents,
            double reference,
            double[] stiffness,
            double[] anchor,
            double[] x,
            double[] price,
            int from,
            int to) {
        int end = end(from, to);
        for (int i = from; i < end; i += LANES) {
            DoubleVector k = load(stiffness, i);
            DoubleVector v = load(anchor, i);
            DoubleVector pull = DoubleVector.broadcast(SPECIES, reference)
                    .sub(load(agents.b(), i))
                    .add(k.mul(v));
            DoubleVector share =
                    clip(pull.div(load(agents.a(), i).mul(2).add(k)), load(agents.min(), i), load(agents.max(), i));
            share.intoArray(x, i);
            v.sub(share).mul(k).intoArray(price, i);
        }
        scalar.respond(agents, reference, stiffness, anchor, x, price, end, to);
    }

    @Override
    public void supply(AgentTable agents, double price, double[] x) {
        int end = end(0, x.length);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector margin = DoubleVector.broadcast(SPECIES, price).sub(load(agents.b(), i));
            clip(margin.div(load(agents.a(), i).mul(2)), load(agents.min(), i), load(agents.max(), i))
                    .intoArray(x, i);
        }
        ScalarKernels.supply(agents, price, x, end);
    }

    @Override
    public void netCosts(AgentTable agents, double price, double[] net) {
        int end = end(0, net.length);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector a = load(agents.a(), i);
            DoubleVector margin = DoubleVector.broadcast(SPECIES, price).sub(load(agents.b(), i));
            DoubleVector x =
                    clip(margin.div(a.mul(2)).blend(0, margin.eq(0)), load(agents.min(), i), load(agents.max(), i));
            a.mul(x).sub(margin).mul(x).add(load(agents.c(), i)).intoArray(net, i);
        }
        ScalarKernels.netCosts(agents, price, net, end);
    }

    @Override
    public void softplusPrices(
            AgentTable agents, double sigma, double rho, double[] z, double[] price, int from, int to) {
        int end = end(from, to);
        for (int i = from; i < end; i += LANES) {
            load(agents.a(), i).mul(2).mul(load(z, i)).add(load(agents.b(), i)).intoArray(price, i);
        }
        addPush(agents.max(), sigma, rho, z, price, from, end);
        addPush(agents.min(), -sigma, -rho, z, price, from, end);
        scalar.softplusPrices(agents, sigma, rho, z, price, end, to);
    }

    private static void addPush(
            double[] bound, double sigma, double rho, double[] z, double[] price, int from, int to) {
        DoubleVector limit = DoubleVector.broadcast(SPECIES, LARGEST_EXPONENT);
        for (int i = from; i < to; i += LANES) {
            DoubleVector room = load(bound, i).sub(load(z, i)).mul(rho);
            DoubleVector push = DoubleVector.broadcast(SPECIES, sigma)
                    .div(clip(room, limit.neg(), limit).lanewise(EXP).add(1));
            push.add(load(price, i)).intoArray(price, i);
        }
    }

    @Override
    public void softplusCosts(AgentTable agents, double sigma, double rho, double[] z, double[] cost) {
        int end = end(0, z.length);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector state = load(z, i);
            load(agents.a(), i)
                    .mul(state)
                    .add(load(agents.b(), i))
                    .mul(state)
                    .add(load(agents.c(), i))
                    .intoArray(cost, i);
        }
        addPenalty(agents.max(), sigma / rho, rho, z, cost, end);
        addPenalty(agents.min(), sigma / rho, -rho, z, cost, end);
        ScalarKernels.softplusCosts(agents, sigma, rho, z, cost, end);
    }

    private static void addPenalty(double[] bound, double weight, double rho, double[] z, double[] cost, int to) {
        for (int i = 0; i < to; i += LANES) {
            DoubleVector beyond = load(z, i).sub(load(bound, i)).mul(rho);
            DoubleVector soft =
                    beyond.abs().min(LARGEST_EXPONENT).neg().lanewise(EXP).lanewise(LOG1P);
            beyond.max(0).add(soft).mul(weight).add(load(cost, i)).intoArray(cost, i);
        }
    }
}
