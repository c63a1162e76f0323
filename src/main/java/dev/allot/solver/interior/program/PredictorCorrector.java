package dev.allot.solver.interior.program;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Plan;
import dev.allot.grid.PowerFlow;
import dev.allot.problem.Doubles;
import dev.allot.problem.Sum;
import dev.allot.solver.plans.Guess;
import dev.allot.solver.run.Machine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Mehrotra's method on one program. */
public final class PredictorCorrector {
    /** How far a step goes toward the boundary. */
    private static final double STEP_FRACTION = 0.995;

    /** After a predictor shorter than this, its second-order terms mislead, and are scaled down. */
    private static final double SHORT_STEP = 0.1;

    /** Primal regularization, in typical prices for a typical share. Without it one free linear piece swamps the Schur complement. */
    private static final double PRIMAL_REGULARIZATION = 1e-8;

    private static final double GOOD_STEP = 0.7;
    private static final int MOST_CORRECTIONS = 2;

    /** What mending an overload is taken to cost, in ordinary prices. Too little jams the method; too much costs an iteration. */
    private static final double OVERLOAD_PRICE = 30;

    /** The most distance that new rows may set the method back to. */
    private static final double FURTHEST_BACK = 5;

    /** Prices within this fraction of the highest count as equal. */
    private static final double PRICE_ROUNDING = 1e-11;

    /** Prices below this fraction of those at the start may be 0. */
    private static final double NO_PRICE = 1e-12;

    /** Amounts within this fraction of the largest total count as equal. */
    private static final double SHARE_ROUNDING = 1e-14;

    /** Near the optimum, a line whose slack has Θ above this, in typical units, does not bind. */
    private static final double SLACK_THETA = 100;

    /** With rows met to this fraction of the largest total, cost less bound measures the distance to the optimum. */
    private static final double NEARLY_FEASIBLE = 1e-6;

    private static final int MOST_POLISH_PASSES = 6;

    /** A line's flow in a period. */
    public record Flow(int period, int line, double value) {}

    private final Columns columns;
    private final Program program;
    private final double scale;
    private final double typicalShare;
    private final double priceScale;
    /** Whether shares and duals may take steps of different lengths. */
    private final boolean stepsDiffer;

    private final double firstWorth;
    private StepFigures figures;
    private double residual;

    private double primalStep = 1;
    private double dualStep = 1;

    public PredictorCorrector(Columns columns, double scale, Machine machine) {
        this.columns = columns;
        this.scale = scale;
        typicalShare = scale / columns.dispatch().agents().size();
        Formulation formulation = new Formulation(columns, scale);
        Cells[] periods = new Cells[columns.dispatch().periods()];
        double[] prices = new double[periods.length];
        for (int t = 0; t < periods.length; t++) {
            machine.interruption().run();
            periods[t] = formulation.period(t);
            periods[t].place(fractionNeeded(t), typicalShare);
            prices[t] = periods[t].middleSlope();
            Arrays.fill(periods[t].price, prices[t]);
        }
        double gapEstimate = Stream.of(periods).mapToDouble(Cells::gapEstimate).sum() / periods.length;
        double level = Sum.ofSizes(prices) / periods.length + gapEstimate / scale;
        priceScale = level > 0 ? level : 1;
        program = new Program(columns, formulation, periods, typicalShare / priceScale, machine);
        program.forRows(row -> row.dual = prices[row.period]);
        program.updatePrices();
        program.cells.subList(periods.length, program.cells.size()).forEach(cells -> cells.place(0.5, typicalShare));
        double centre = Math.max(gapEstimate, 1e-3 * priceScale * scale)
                / Math.max(
                        1,
                        Stream.of(periods)
                                .mapToInt(cells -> cells.pieces.size)
                                .average()
                                .orElseThrow());
        program.forCells(cells -> cells.startDuals(gapEstimate > 0 ? centre : priceScale * typicalShare));
        stepsDiffer = Stream.of(periods).allMatch(cells -> cells.pieces.curves.isEmpty());
        figures = new StepFigures();
        measure();
        firstWorth = priceScale * scale * periods.length;
    }

    /** How far along their ranges the agents would meet a period's total, kept off the ends. */
    private double fractionNeeded(int t) {
        Dispatch dispatch = columns.dispatch();
        double least = Sum.of(dispatch.reach().low(t));
        double fraction = (dispatch.horizon().totals()[t] - least)
                / (Sum.of(dispatch.reach().high(t)) - least);
        return fraction > 0 && fraction < 1 ? Doubles.clip(fraction, 0.1, 0.9) : 0.5;
    }

    private void measure() {
        double regularization = (program.isSparse() ? SparseSystem.PRIMAL_REGULARIZATION : PRIMAL_REGULARIZATION)
                * priceScale
                / typicalShare;
        program.forCells(cells -> cells.measure(cells.holdsShares ? regularization : 0));
        figures = StepFigures.of(program.cells);
        residual = program.residual();
        if (program.isSparse() && residual < NEARLY_FEASIBLE * scale) {
            // Its damping leaves slopes behind their prices, which the products do not show.
            figures.linearizationError =
                    Math.max(figures.linearizationError, cost() - bound().withinBox() - figures.complementarity);
        }
    }

    /** One iteration. If it is interrupted, the iterate stays as it was. */
    public void step() {
        program.factor();
        program.solve(Double.POSITIVE_INFINITY);
        program.forCells(Cells::predict);
        StepFigures predicted = StepFigures.of(program.cells);
        double kept = Doubles.clip(predicted.predictedComplementarity() / predicted.complementarity, 0, 1);
        // The products must not vanish while curved costs are still far from their linearization, or rows unmet.
        double aim = Math.max(
                kept * kept * kept * figures.complementarity,
                Math.min(figures.complementarity, 0.1 * figures.linearizationError));
        double target = aim / (2.0 * program.pieces());
        double secondOrder = Math.min(1, Math.min(predicted.primalStep, predicted.dualStep) / SHORT_STEP);
        program.forCells(cells -> cells.correct(target, secondOrder));
        direct();
        // Another solve is cheap beside a factorization with lines, but not beside one of totals alone.
        boolean helps = rowCount() > program.periods.length;
        for (int k = 0; k < MOST_CORRECTIONS && helps && Math.min(primalStep, dualStep) < GOOD_STEP; k++) {
            helps = recentre(target);
        }
        program.forCells(cells -> cells.advance(primalStep, dualStep));
        program.moveDuals(dualStep);
        measure();
    }

    private void direct() {
        program.solve(Math.max(1e-3 * residual, 10 * SHARE_ROUNDING * scale));
        program.forCells(Cells::direct);
        StepFigures room = StepFigures.of(program.cells);
        primalStep = Math.min(1, STEP_FRACTION * room.primalStep);
        dualStep = Math.min(1, STEP_FRACTION * room.dualStep);
        if (!stepsDiffer) {
            primalStep = Math.min(primalStep, dualStep);
            dualStep = primalStep;
        }
    }

    /** Tries to lengthen the steps with another solve. False if that gave little or nothing. */
    private boolean recentre(double target) {
        double primal = primalStep;
        double dual = dualStep;
        Runnable restore = program.saveDuals();
        program.forCells(
                cells -> cells.recentre(Math.min(1, 1.5 * primal + 0.2), Math.min(1, 1.5 * dual + 0.2), target));
        direct();
        if (!(primalStep * dualStep > primal * dual)) {
            restore.run();
            program.cells.forEach(Cells::swapMoves);
            primalStep = primal;
            dualStep = dual;
        }
        return primalStep * dualStep > 1.1 * primal * dual;
    }

    /** An estimate of the gap that large constant costs cannot hide, relative to what the shares are worth. */
    public double distance() {
        return (figures.complementarity + figures.linearizationError) / worth();
    }

    /** What the shares are worth at their prices; at least a little of what they seemed to be at the start. */
    public double worth() {
        double worth = 0;
        for (int t = 0; t < program.periods.length; t++) {
            for (Row row : program.rows.get(t)) {
                worth += Math.abs(row.dual)
                        * (row.line == Row.BALANCE ? scale : Math.abs(Objects.requireNonNull(row.slack).value[0]));
            }
        }
        return Math.max(worth, 1e-3 * firstWorth);
    }

    /** Whether a share has come close to where a missing or vast bound was cut off. */
    public boolean pressesOnBox() {
        return program.cells.stream().anyMatch(Cells::pressesOnCut);
    }

    /** The most by which a row is missed, relative to the largest total. */
    public double infeasibility() {
        return residual / scale;
    }

    public boolean wasHeldBack() {
        return primalStep < 0.5;
    }

    public int rowCount() {
        return program.rows.stream().mapToInt(List::size).sum();
    }

    /** Adds rows for some lines, and backs away from the boundary as far as meeting them needs. */
    public void watch(List<Flow> flows) {
        if (flows.isEmpty()) {
            return;
        }
        PowerFlow grid = Objects.requireNonNull(columns.dispatch().grid()).powerFlow();
        double overload = 0;
        for (Flow flow : flows) {
            overload += Math.max(
                    0, Math.max(flow.value() - grid.max()[flow.line()], grid.min()[flow.line()] - flow.value()));
        }
        double wanted = Math.min(OVERLOAD_PRICE * overload * priceScale, FURTHEST_BACK * worth());
        double complementarity = Math.max(figures.complementarity, wanted);
        double centre = complementarity / (2.0 * Math.max(1, program.pieces()));
        if (complementarity > 1.5 * figures.complementarity) {
            program.forCells(cells -> cells.backAway(centre));
        }
        for (Flow flow : flows) {
            Cells slack = Objects.requireNonNull(program.addLine(flow.period(), flow.line()).slack);
            double beyond =
                    Math.abs(Math.max(flow.value() - grid.max()[flow.line()], grid.min()[flow.line()] - flow.value()));
            slack.placeNear(flow.value(), Math.max(beyond, 0.1 * centre / priceScale));
            slack.startDuals(centre);
        }
        program.rearrange(true);
        program.updatePrices();
        measure();
    }

    /** Whether the rows can be any number, which they can while the sparse system may take over. */
    public boolean takesManyRows() {
        return columns.tied() == 0;
    }

    /** Whether the quicker, rougher linear algebra is in use. */
    public boolean isSparse() {
        return program.isSparse();
    }

    /** {@link #polish} by the dense system, which is quick enough for only the lines that bind. */
    public boolean polishDensely(BooleanSupplier accepts, long mostRows) {
        List<List<Row>> all = program.rows.stream().map(List::copyOf).toList();
        program.rows.forEach(rows -> rows.removeIf(
                row -> row.line != Row.BALANCE && row.slackInverseHessian() > SLACK_THETA * typicalShare / priceScale));
        boolean accepted = false;
        try {
            if (rowCount() <= mostRows) {
                program.rearrange(false);
                program.updatePrices();
                measure();
                accepted = polish(accepts);
            }
            return accepted;
        } finally {
            if (!accepted) {
                IntStream.range(0, all.size()).forEach(t -> program.rows.set(t, new ArrayList<>(all.get(t))));
                program.rearrange(true);
                program.updatePrices();
                measure();
            }
        }
    }

    /**
     * Puts the pieces that are on their way to a bound on it, solves for the rest, and has that point judged. Unless it
     * is accepted, the iterate comes back.
     */
    public boolean polish(BooleanSupplier accepts) {
        Runnable restore = program.saveDuals();
        Map<Cells, Cells.Held> held = new ConcurrentHashMap<>();
        program.forCells(cells -> {
            Cells.Held own = cells.new Held(primalStep, dualStep);
            own.measure();
            held.put(cells, own);
        });
        boolean accepted = false;
        try {
            program.factor();
            double missed = Double.POSITIVE_INFINITY;
            for (int pass = 0; pass < MOST_POLISH_PASSES && (pass < 2 || missed > SHARE_ROUNDING * scale); pass++) {
                program.solve(SHARE_ROUNDING * scale);
                program.moveDuals(1);
                program.forCells(cells -> {
                    Cells.Held own = Objects.requireNonNull(held.get(cells));
                    own.advance();
                    own.measure();
                });
                double before = missed;
                missed = program.residual();
                if (pass > 0 && !(missed < before / 2)) {
                    break;
                }
            }
            double excess =
                    held.values().stream().mapToDouble(Cells.Held::excess).reduce(missed, Math::max);
            accepted = excess <= 1e3 * SHARE_ROUNDING * scale && accepts.getAsBoolean();
            return accepted;
        } finally {
            if (!accepted) {
                held.values().forEach(Cells.Held::undo);
                restore.run();
                program.updatePrices();
                measure();
            }
        }
    }

    /** The program's cost an hour at the iterate. */
    public double cost() {
        return program.cells.stream().mapToDouble(Cells::cost).sum();
    }

    public DualBound bound() {
        DualBound bound = new DualBound();
        double rounding = PRICE_ROUNDING * highestPrice();
        program.forRows(row -> bound.addRow(row.dual, row.target));
        program.own.forEach(rows -> rows.addBound(bound));
        program.cells.forEach(cells -> cells.pieces.addBound(cells.price, rounding, bound));
        if (highestPrice() > NO_PRICE * priceScale) {
            return bound;
        }
        // Prices of 0 come out as noise of either sign, which proves nothing where a bound is missing.
        DualBound atZero = new DualBound();
        program.cells.forEach(cells -> cells.pieces.addBound(new double[cells.price.length], 0, atZero));
        return atZero.value() >= bound.value() ? atZero : bound;
    }

    private double highestPrice() {
        return program.rows.stream()
                .flatMap(List::stream)
                .mapToDouble(row -> Math.abs(row.dual))
                .max()
                .orElse(0);
    }

    /** The agents' shares in a period. */
    public double[] shares(int period) {
        return columns.shares(period, program.periods[period].settledValues(SHARE_ROUNDING * typicalShare));
    }

    /** The present shares and duals. */
    public Guess iterate() {
        Dispatch dispatch = columns.dispatch();
        int periods = program.periods.length;
        double[][] islandPrices = new double[periods][dispatch.islandCount()];
        List<Plan.Toll> lineDuals = new ArrayList<>();
        double least = highestPrice() > 1e-3 * NO_PRICE * priceScale
                ? PRICE_ROUNDING * highestPrice()
                : Double.POSITIVE_INFINITY;
        DoubleUnaryOperator significant = dual -> Math.abs(dual) > least ? dual : 0;
        program.forRows(row -> {
            double dual = significant.applyAsDouble(row.dual);
            if (row.line == Row.BALANCE) {
                islandPrices[row.period][row.island] = dual;
            } else if (dual != 0) {
                lineDuals.add(new Plan.Toll(row.period, row.line, dual));
            }
        });
        double[][] rampDuals = new double[periods][dispatch.agents().size()];
        double[][] levelDuals = new double[periods][dispatch.agents().size()];
        program.own.forEach(rows -> rows.copyDuals(columns, rampDuals, levelDuals));
        Stream.concat(Stream.of(rampDuals), Stream.of(levelDuals))
                .forEach(duals -> Arrays.setAll(duals, i -> significant.applyAsDouble(duals[i])));
        double[][] schedule = IntStream.range(0, periods).mapToObj(this::shares).toArray(double[][]::new);
        return new Guess(Plan.of(dispatch, schedule, islandPrices, lineDuals), rampDuals, levelDuals);
    }
}
