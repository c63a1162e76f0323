package dev.allot.solver;

import dev.allot.network.Graph;
import dev.allot.network.Network;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Doubles;
import dev.allot.problem.Sum;
import java.util.Arrays;
import java.util.List;

/** Steps 1 and 2 of the guarded method, in which an agent hears only its neighbours' prices. */
final class Trading {
    private static final int GAIN_SAMPLES = 64;

    private final AgentTable agents;
    private final Network network;
    private final Gain gain;
    private final double leastWeight;

    /** Each agent's share z at the last checkpoint; the transfers since then are in {@link #transfer}. */
    private final double[] share;
    /** v = z + c·Σπ over the agent's links, kept up to date link by link. */
    private final double[] anchor;

    private final double[] stiffness;
    private final double[] x;
    private final double[] price;
    private final double[] transfer;
    private final double[] linkPrice;
    private final double[] linkPriceBefore;

    private double step;
    /** All prices are held relative to this one, or a high price level would drown their differences. */
    private double reference;

    Trading(AgentTable agents, Network network, Gain gain) {
        this.agents = agents;
        this.network = network;
        this.gain = gain;
        leastWeight = network.graphs().stream()
                .flatMapToDouble(graph -> Arrays.stream(graph.weight()))
                .min()
                .orElse(1);
        int n = agents.size();
        share = new double[n];
        anchor = new double[n];
        stiffness = new double[n];
        x = new double[n];
        price = new double[n];
        int links = network.union().size();
        transfer = new double[links];
        linkPrice = new double[links];
        linkPriceBefore = new double[links];
    }

    /** Starts with each link's price at the mean of its ends' marginal costs. */
    void startCold(double[] start, double referencePrice, double firstStep) {
        for (int i = 0; i < start.length; i++) {
            price[i] = agents.marginalCost(i, start[i]) - referencePrice;
        }
        Graph union = network.union();
        for (int e = 0; e < union.size(); e++) {
            linkPrice[e] = (price[union.from()[e]] + price[union.to()[e]]) / 2;
        }
        begin(start, referencePrice, firstStep);
    }

    /** Starts with one price on every link. */
    void startWarm(double[] start, double startPrice, double firstStep) {
        Arrays.fill(linkPrice, 0);
        begin(start, startPrice, firstStep);
    }

    private void begin(double[] start, double referencePrice, double firstStep) {
        System.arraycopy(start, 0, share, 0, share.length);
        Arrays.fill(transfer, 0);
        reference = referencePrice;
        checkpoint(firstStep);
    }

    void iterate(long iteration) {
        respond();
        trade(network.graphAt(iteration), iteration);
    }

    /** Step 1: each agent picks its best share near its anchor, and the pull that remains is its price. */
    private void respond() {
        double[] a = agents.a();
        double[] b = agents.b();
        double[] min = agents.min();
        double[] max = agents.max();
        for (int i = 0; i < x.length; i++) {
            x[i] = Doubles.clip(
                    (reference - b[i] + stiffness[i] * anchor[i]) / (2 * a[i] + stiffness[i]), min[i], max[i]);
            price[i] = (anchor[i] - x[i]) * stiffness[i];
        }
        for (int i : agents.curved()) {
            x[i] = agents.cost(i).respond(reference, stiffness[i], anchor[i], min[i], max[i]);
            price[i] = (anchor[i] - x[i]) * stiffness[i];
        }
    }

    /** Step 2: each active link moves an amount from its dearer end to its cheaper one, and its price toward theirs. */
    private void trade(Graph graph, long iteration) {
        int[] from = graph.from();
        int[] to = graph.to();
        int[] links = graph.link();
        boolean lossy = network.isLossy();
        double guardedBelow = gain.guardedBelow();
        for (int e = 0; e < links.length; e++) {
            int link = links[e];
            if (lossy && network.isLost(iteration, link)) {
                continue;
            }
            int i = from[e];
            int j = to[e];
            double difference = Math.abs(price[i] - price[j]);
            double omega = difference < guardedBelow
                    ? Gain.GUARD
                    : gain.of(difference, gain.usesEta() ? graph.weight()[e] : 1);
            double fromI = omega * (price[i] - linkPrice[link]);
            double fromJ = omega * (price[j] - linkPrice[link]);
            transfer[link] += step / 2 * (fromI - fromJ);
            linkPrice[link] += (fromI + fromJ) / 2;
            anchor[i] += step * fromJ;
            anchor[j] += step * fromI;
        }
    }

    /** ‖ΔT‖ / (c·‖Δπ‖) since the last checkpoint: above 1 when amounts had further to go than prices. */
    double imbalance() {
        double transfers = 0;
        double prices = 0;
        for (int e = 0; e < transfer.length; e++) {
            double moved = step * (linkPrice[e] - linkPriceBefore[e]);
            transfers += transfer[e] * transfer[e];
            prices += moved * moved;
        }
        return Math.sqrt(transfers / prices);
    }

    /** Books the transfers, takes a new step size, and recomputes the anchors, which clears their rounding. */
    void checkpoint(double newStep) {
        int[] from = network.union().from();
        int[] to = network.union().to();
        Arrays.fill(anchor, 0);
        for (int e = 0; e < transfer.length; e++) {
            share[from[e]] -= transfer[e];
            share[to[e]] += transfer[e];
            transfer[e] = 0;
            linkPriceBefore[e] = linkPrice[e];
            anchor[from[e]] += linkPrice[e];
            anchor[to[e]] += linkPrice[e];
        }
        for (int i = 0; i < share.length; i++) {
            anchor[i] = share[i] + newStep * anchor[i];
        }
        useStep(newStep);
    }

    /** Moves the reference to the links' mean price, which changes nothing but rounding. A checkpoint must follow. */
    void recentre() {
        double moved = reference + Sum.of(linkPrice) / linkPrice.length;
        double shift = moved - reference;
        reference = moved;
        for (int e = 0; e < linkPrice.length; e++) {
            linkPrice[e] -= shift;
        }
    }

    private void useStep(double newStep) {
        step = newStep;
        int[] degrees = network.degrees();
        for (int i = 0; i < stiffness.length; i++) {
            stiffness[i] = 1 / (step * degrees[i]);
        }
        gain.rescale(step, leastWeight);
    }

    double step() {
        return step;
    }

    /** The agents' latest choices: within their bounds, but not yet adding up to the total. */
    double[] choices() {
        return x;
    }

    double meanPrice() {
        return reference + Sum.of(price) / price.length;
    }

    /** The mean ω at the latest prices over some of a graph's links; NaN if it has none. */
    double sampleGain(Graph graph) {
        double sum = 0;
        int count = 0;
        for (int e = 0; e < graph.size(); e += 1 + graph.size() / GAIN_SAMPLES) {
            sum += gain.of(
                    Math.abs(price[graph.from()[e]] - price[graph.to()[e]]), gain.usesEta() ? graph.weight()[e] : 1);
            count++;
        }
        return sum / count;
    }

    void exchange(Memory memory) {
        for (double[] values : List.of(share, anchor, transfer, linkPrice, linkPriceBefore)) {
            memory.exchange(values);
        }
        reference = memory.exchange(reference);
        useStep(memory.exchange(step));
    }
}
