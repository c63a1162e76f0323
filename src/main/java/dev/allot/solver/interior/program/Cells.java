package dev.allot.solver.interior.program;

import dev.allot.problem.Doubles;
import java.util.Arrays;

/**
 * The iterate of some {@link Pieces}. Rows see only whole quantities. Each has a value, a price (its entry of Aᵀy) and an
 * inverse Hessian (its entry of Θ), which says how far a Newton step moves it for a unit more of price.
 */
final class Cells {
    /** A step may change a curved piece's slope by this many times what the Newton system expected. */
    private static final double TRUST = 3;

    /** Products within this factor of their target need no correction. */
    private static final double SPREAD = 10;

    /** Scales Θ of a piece at an active bound while polishing, so that it all but stays there. */
    private static final double ACTIVE_DAMPING = 1e-4;

    /** Slopes within this fraction of their terms count as equal. */
    private static final double SLOPE_ROUNDING = 1e-12;

    /** A step this short moves nothing in double precision. */
    private static final double SHORTEST_STEP = 1e-12;

    final Pieces pieces;

    /** Whether these are agents in a period, and not the slacks of rows. */
    final boolean holdsShares;

    final double[] value;
    final double[] price;
    final double[] inverseHessian;

    /** The change of price in the step being solved, and the value that it leads to. */
    final double[] shift;

    final double[] trial;
    final StepFigures figures = new StepFigures();

    private final int size;
    private final int[] owners;
    private final double[] pull;
    private final double[] z;
    private final double[] slopes;
    private final double[] curvatures;

    // The distances to the two ends of each box, kept apart from z so that tiny ones stay exact, and their duals.
    private final double[] below;
    private final double[] above;
    private final double[] lowDual;
    private final double[] highDual;

    private final double[] perBelow;
    private final double[] perAbove;
    private final double[] pieceInverse;
    private final double[] margin;
    // What the corrector pushes each piece away from its bounds with. The predictor leaves its second-order terms here.
    private final double[] lowPush;
    private final double[] highPush;

    // The moves of z and of the duals, and those before the last correction.
    private double[] move;
    private double[] lowMove;
    private double[] highMove;
    private double[][] earlier = {};

    Cells(Pieces pieces) {
        this(pieces, false);
    }

    Cells(Pieces pieces, boolean holdsShares) {
        this.holdsShares = holdsShares;
        this.pieces = pieces;
        size = pieces.size;
        owners = pieces.owners;
        slopes = pieces.curves.isEmpty() ? pieces.slopes : pieces.slopes.clone();
        curvatures = pieces.curves.isEmpty() ? pieces.curvatures : pieces.curvatures.clone();
        int count = pieces.offsets.length;
        value = new double[count];
        price = new double[count];
        inverseHessian = new double[count];
        shift = new double[count];
        trial = new double[count];
        pull = new double[count];
        z = new double[size];
        below = new double[size];
        above = new double[size];
        lowDual = new double[size];
        highDual = new double[size];
        perBelow = new double[size];
        perAbove = new double[size];
        pieceInverse = new double[size];
        margin = new double[size];
        move = new double[size];
        lowPush = new double[size];
        highPush = new double[size];
        lowMove = new double[size];
        highMove = new double[size];
    }

    /** Puts each piece this fraction along its box, or, if the box was cut, about a typical share from 0. */
    void place(double fraction, double typical) {
        for (int j = 0; j < size; j++) {
            placeAt(j, pieces.low[j] + fraction * (pieces.high[j] - pieces.low[j]), fraction);
        }
        for (Pieces.Cut cut : pieces.cuts) {
            placeNear(cut.piece(), typical, typical);
        }
        linearize();
    }

    /** Puts each piece as near to a value as keeping a distance from its ends allows. */
    void placeNear(double wanted, double distance) {
        for (int j = 0; j < size; j++) {
            placeNear(j, wanted, distance);
        }
    }

    private void placeNear(int j, double wanted, double distance) {
        double width = pieces.high[j] - pieces.low[j];
        double edge = Math.min(0.25, distance / width);
        double fraction = Doubles.clip((wanted - pieces.low[j]) / width, edge, 1 - edge);
        placeAt(j, pieces.low[j] + fraction * width, fraction);
    }

    private void placeAt(int j, double at, double fraction) {
        double width = pieces.high[j] - pieces.low[j];
        z[j] = at;
        below[j] = fraction * width;
        above[j] = (1 - fraction) * width;
    }

    /** The middle of the pieces' slopes, from a sample. */
    double middleSlope() {
        int count = Math.min(size, 31);
        double[] sample = new double[count];
        Arrays.setAll(sample, k -> slope((int) ((long) k * size / count)));
        Arrays.sort(sample);
        return count == 0 ? 0 : sample[count / 2];
    }

    /** Σ |slope − price| · the distance to the nearer end: an estimate of the duality gap at the start. */
    double gapEstimate() {
        double sum = 0;
        for (int j = 0; j < size; j++) {
            sum += Math.abs(slope(j) - price[owners[j]]) * Math.min(below[j], above[j]);
        }
        return sum;
    }

    /** Gives the bounds duals that cancel each slope's distance from its price, with products of at least {@code centre}. */
    void startDuals(double centre) {
        for (int j = 0; j < size; j++) {
            double excess = slope(j) - price[owners[j]];
            lowDual[j] = Math.max(excess, 0) + centre / below[j];
            highDual[j] = Math.max(-excess, 0) + centre / above[j];
        }
    }

    /** Backs away from the boundary until every product is at least {@code centre}, so that new rows can be met. */
    void backAway(double centre) {
        for (int j = 0; j < size; j++) {
            boolean isLow = below[j] <= above[j];
            double distance = isLow ? below[j] : above[j];
            double growth = Math.max(1, centre / (distance * (isLow ? lowDual[j] : highDual[j])));
            // Grows as wanted while it is small, and never past the middle of the box.
            double further = distance * growth / (1 + (growth - 1) * 2 * distance / (below[j] + above[j])) - distance;
            z[j] += isLow ? further : -further;
            below[j] += isLow ? further : -further;
            above[j] -= isLow ? further : -further;
            lowDual[j] = Math.max(lowDual[j], centre / below[j]);
            highDual[j] = Math.max(highDual[j], centre / above[j]);
        }
    }

    private double slope(int j) {
        return slopes[j] + curvatures[j] * z[j];
    }

    private void linearize() {
        for (Pieces.Curved curve : pieces.curves) {
            int j = curve.piece();
            curvatures[j] = Math.max(0, curve.cost().curvature(z[j]));
            slopes[j] = curve.cost().slope(z[j]) - curvatures[j] * z[j];
        }
    }

    /** Takes in the prices, and prepares the predictor. {@code regularization} damps the step, and changes no optimum. */
    void measure(double regularization) {
        linearize();
        clear();
        double complementarity = 0;
        for (int j = 0; j < size; j++) {
            int owner = owners[j];
            double both = 1 / (below[j] * above[j]);
            double toLow = both * above[j];
            double toHigh = both * below[j];
            double inverse = 1 / (regularization + curvatures[j] + lowDual[j] * toLow + highDual[j] * toHigh);
            double gain = price[owner] - slopes[j] - curvatures[j] * z[j];
            perBelow[j] = toLow;
            perAbove[j] = toHigh;
            pieceInverse[j] = inverse;
            margin[j] = gain;
            value[owner] += z[j];
            inverseHessian[owner] += inverse;
            pull[owner] += inverse * gain;
            complementarity += below[j] * lowDual[j] + above[j] * highDual[j];
        }
        figures.complementarity = complementarity;
        figures.linearizationError = 0;
        for (Pieces.Curved curve : pieces.curves) {
            int j = curve.piece();
            double error = margin[j] + lowDual[j] - highDual[j];
            figures.linearizationError += error * error * pieceInverse[j];
        }
    }

    private void clear() {
        System.arraycopy(pieces.offsets, 0, value, 0, value.length);
        Arrays.fill(inverseHessian, 0);
        Arrays.fill(pull, 0);
    }

    /** Begins a solve: the values that the step leads to while no price changes. */
    void beginSolve() {
        Arrays.fill(shift, 0);
        for (int k = 0; k < trial.length; k++) {
            trial[k] = value[k] + pull[k];
        }
    }

    void shift(int cell, double change) {
        shift[cell] += change;
        trial[cell] += inverseHessian[cell] * change;
    }

    /** Shifts the prices of the first cells. */
    void shift(double[] changes) {
        for (int k = 0; k < changes.length; k++) {
            shift[k] += changes[k];
            trial[k] += inverseHessian[k] * changes[k];
        }
    }

    /** Sees how far the predictor could go, and what it would leave of the products. */
    void predict() {
        double primal = 1;
        double dual = 1;
        double byPrimal = 0;
        double byDual = 0;
        double byBoth = 0;
        for (int j = 0; j < size; j++) {
            double step = pieceInverse[j] * (shift[owners[j]] + margin[j]);
            double rise = step * perBelow[j];
            double fall = step * perAbove[j];
            double lowChange = -lowDual[j] * (1 + rise);
            double highChange = -highDual[j] * (1 - fall);
            if (-rise > primal || fall > primal) {
                primal = Math.max(-rise, fall);
            }
            if (1 + rise > dual || 1 - fall > dual) {
                dual = Math.max(1 + rise, 1 - fall);
            }
            lowPush[j] = step * lowChange;
            highPush[j] = -step * highChange;
            byPrimal += step * (lowDual[j] - highDual[j]);
            byDual += below[j] * lowChange + above[j] * highChange;
            byBoth += step * (lowChange - highChange);
        }
        figures.primalStep = 1 / primal;
        figures.dualStep = 1 / dual;
        figures.byPrimal = byPrimal;
        figures.byDual = byDual;
        figures.byBoth = byBoth;
    }

    /** Prepares the corrector, which aims every product at {@code target}. */
    void correct(double target, double secondOrder) {
        for (int j = 0; j < size; j++) {
            double fromLow = (target - secondOrder * lowPush[j]) * perBelow[j];
            double fromHigh = (target - secondOrder * highPush[j]) * perAbove[j];
            lowPush[j] = fromLow;
            highPush[j] = fromHigh;
            pull[owners[j]] += pieceInverse[j] * (fromLow - fromHigh);
        }
    }

    /** Works out the corrector's moves, and how far they can go, up to 2. */
    void direct() {
        double primal = 0.5;
        double dual = 2;
        for (int j = 0; j < size; j++) {
            double step = pieceInverse[j] * (shift[owners[j]] + margin[j] + (lowPush[j] - highPush[j]));
            double rise = step * perBelow[j];
            double fall = step * perAbove[j];
            double lowChange = lowPush[j] - lowDual[j] * (1 + rise);
            double highChange = highPush[j] - highDual[j] * (1 - fall);
            if (-rise > primal || fall > primal) {
                primal = Math.max(-rise, fall);
            }
            if (lowDual[j] + dual * lowChange < 0) {
                dual = -lowDual[j] / lowChange;
            }
            if (highDual[j] + dual * highChange < 0) {
                dual = -highDual[j] / highChange;
            }
            move[j] = step;
            lowMove[j] = lowChange;
            highMove[j] = highChange;
        }
        figures.primalStep = trusted(1 / primal);
        figures.dualStep = dual;
    }

    /** Gondzio's correction: pushes the products that longer steps would leave far from the target back toward it. */
    void recentre(double primal, double dual, double target) {
        double least = target / SPREAD;
        double most = target * SPREAD;
        for (int j = 0; j < size; j++) {
            double lowProduct = (below[j] + primal * move[j]) * (lowDual[j] + dual * lowMove[j]);
            double highProduct = (above[j] - primal * move[j]) * (highDual[j] + dual * highMove[j]);
            if (lowProduct < least || lowProduct > most || highProduct < least || highProduct > most) {
                double fromLow = Math.max(Doubles.clip(lowProduct, least, most) - lowProduct, -most) * perBelow[j];
                double fromHigh = Math.max(Doubles.clip(highProduct, least, most) - highProduct, -most) * perAbove[j];
                lowPush[j] += fromLow;
                highPush[j] += fromHigh;
                pull[owners[j]] += pieceInverse[j] * (fromLow - fromHigh);
            }
        }
        swapMoves();
    }

    /** Sets the moves aside before a correction, or takes them back after one that did not help. */
    void swapMoves() {
        double[][] other = earlier.length > 0 ? earlier : new double[3][size];
        earlier = new double[][] {move, lowMove, highMove};
        move = other[0];
        lowMove = other[1];
        highMove = other[2];
    }

    private double trusted(double longest) {
        double step = longest;
        for (Pieces.Curved curve : pieces.curves) {
            int j = curve.piece();
            double noise = SLOPE_ROUNDING * (Math.abs(slopes[j]) + Math.abs(curvatures[j] * z[j]));
            while (step > SHORTEST_STEP
                    && !(Math.abs(curve.cost().slope(z[j] + Math.min(step, 1) * move[j]) - slope(j))
                            <= TRUST * Math.abs(Math.min(step, 1) * move[j]) / pieceInverse[j] + noise)) {
                step = 0.7 * Math.min(step, 1);
            }
        }
        return step;
    }

    void advance(double primal, double dual) {
        for (int j = 0; j < size; j++) {
            double step = primal * move[j];
            z[j] += step;
            below[j] += step;
            above[j] -= step;
        }
        for (int j = 0; j < size; j++) {
            lowDual[j] += dual * lowMove[j];
            highDual[j] += dual * highMove[j];
        }
    }

    boolean pressesOnCut() {
        return pieces.cuts.stream().anyMatch(cut -> {
            int j = cut.piece();
            double near = (pieces.high[j] - pieces.low[j]) / 100;
            return (cut.low() < pieces.low[j] && z[j] < pieces.low[j] + near)
                    || (cut.high() > pieces.high[j] && z[j] > pieces.high[j] - near);
        });
    }

    double cost() {
        return pieces.cost(z);
    }

    /** The quantities, exactly on a bound or kink where all their pieces are within {@code rounding} of theirs. */
    double[] settledValues(double rounding) {
        double[] values = pieces.offsets.clone();
        double[] low = pieces.low;
        double[] high = pieces.high;
        for (int j = 0; j < size; j++) {
            double at = z[j] - low[j] <= rounding ? low[j] : high[j] - z[j] <= rounding ? high[j] : z[j];
            int owner = owners[j];
            if (j > 0 && owners[j - 1] == owner) {
                values[owner] = values[owner] == low[j] ? at : values[owner] + (at - low[j]);
            } else {
                values[owner] = at;
            }
        }
        return values;
    }

    /** The same iterate with each piece that is on its way to a bound put on it. It shares the Θ and prices. */
    final class Held {
        private final double[] before = z.clone();
        private final boolean[] held = new boolean[size];

        /** The last step tells: at a bound that holds, the distance has shrunk faster than the dual. */
        Held(double primal, double dual) {
            for (int j = 0; j < size; j++) {
                boolean isLow = below[j] <= above[j];
                double distance = isLow ? below[j] : above[j];
                double multiplier = isLow ? lowDual[j] : highDual[j];
                double closed = (isLow ? -primal : primal) * move[j];
                double dropped = -dual * (isLow ? lowMove[j] : highMove[j]);
                held[j] = closed * multiplier > dropped * distance && closed > 0;
            }
            pieces.curves.forEach(curve -> held[curve.piece()] &= above[curve.piece()] < below[curve.piece()]
                    || pieces.low[curve.piece()] > curve.cost().pole());
            for (int j = 0; j < size; j++) {
                if (held[j]) {
                    z[j] = below[j] <= above[j] ? pieces.low[j] : pieces.high[j];
                    pieceInverse[j] *= ACTIVE_DAMPING;
                }
            }
        }

        void measure() {
            linearize();
            clear();
            for (int j = 0; j < size; j++) {
                margin[j] = held[j] ? 0 : price[owners[j]] - slope(j);
                value[owners[j]] += z[j];
                inverseHessian[owners[j]] += pieceInverse[j];
                pull[owners[j]] += pieceInverse[j] * margin[j];
            }
        }

        void advance() {
            for (int j = 0; j < size; j++) {
                z[j] += held[j] ? 0 : pieceInverse[j] * (shift[owners[j]] + margin[j]);
            }
        }

        /** How far the free pieces have left their boxes. */
        double excess() {
            double most = 0;
            for (int j = 0; j < size; j++) {
                if (!(z[j] >= pieces.low[j] && z[j] <= pieces.high[j])) {
                    most = Math.max(most, Math.max(pieces.low[j] - z[j], z[j] - pieces.high[j]));
                }
            }
            return most;
        }

        void undo() {
            System.arraycopy(before, 0, z, 0, size);
        }
    }
}
