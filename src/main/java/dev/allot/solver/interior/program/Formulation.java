package dev.allot.solver.interior.program;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Reach;
import dev.allot.dispatch.Storage;
import dev.allot.dispatch.UnitRules;
import dev.allot.grid.PowerFlow;
import dev.allot.problem.Doubles;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Turns a dispatch into cells and the agents' own rows. */
final class Formulation {
    private static final double HARD = Double.POSITIVE_INFINITY;

    /** A store's levels are blamed only for what no total could mend. */
    private static final double LEVEL_EXCESS_PRICE = 1e3;

    private final Columns columns;
    private final Dispatch dispatch;
    private final Goal goal;
    private int expectedPieces;

    Formulation(Columns columns, Goal goal) {
        this.columns = columns;
        this.goal = goal;
        dispatch = columns.dispatch();
        expectedPieces = columns.size();
    }

    Cells period(int t) {
        Pieces pieces = new Pieces(columns.size(), expectedPieces, goal.box());
        double[] low = dispatch.reach().low(t);
        double[] high = dispatch.reach().high(t);
        for (int column = 0; column < columns.size(); column++) {
            int i = columns.agent(column);
            if (column >= columns.ramped() && column < columns.tied()) {
                addStore(pieces, column++, t, i);
            } else {
                add(pieces, column, t, i, low[i], high[i]);
            }
        }
        for (int i : columns.fixed()) {
            pieces.constant +=
                    goal.aim() == Goal.Aim.COST ? dispatch.cost(t, i, low[i]).value(low[i]) : 0;
        }
        expectedPieces = Math.max(expectedPieces, pieces.size);
        return new Cells(pieces, true);
    }

    private void add(Pieces pieces, int column, int t, int i, double min, double max) {
        if (goal.aim() == Goal.Aim.COST) {
            pieces.addCost(column, min, max, dispatch.cost(t, i, min));
        } else {
            pieces.addRange(column, min, max, HARD);
        }
    }

    /** Charging and discharging at once is allowed here, which keeps the program convex. */
    private void addStore(Pieces pieces, int column, int t, int i) {
        double low = dispatch.reach().low(t)[i];
        double high = dispatch.reach().high(t)[i];
        double min = goal.direction(t, i) > 0 ? Doubles.clip(0, low, high) : low;
        double max = goal.direction(t, i) < 0 ? Doubles.clip(0, low, high) : high;
        if (min < 0 && max > 0) {
            add(pieces, column, t, i, 0, max);
            add(pieces, column + 1, t, i, min, 0);
            pieces.constant -=
                    goal.aim() == Goal.Aim.COST ? dispatch.cost(t, i, 0).value(0) : 0;
        } else {
            add(pieces, min < 0 ? column + 1 : column, t, i, min, max);
        }
    }

    RampRows ramps(Cells[] periods, double floor) {
        List<Cells> slacks = new ArrayList<>();
        for (int t = 1; t < periods.length && columns.ramped() > 0; t++) {
            Pieces pieces = new Pieces(columns.ramped(), 4 * goal.box());
            for (int column = 0; column < columns.ramped(); column++) {
                addRamp(pieces, column, t, columns.agent(column));
            }
            slacks.add(new Cells(pieces));
        }
        return new RampRows(periods, slacks, columns.ramped(), floor);
    }

    /** A side that cannot bind is put well beyond what the bounds allow, so that it is never a second reason for the same limit. */
    private void addRamp(Pieces pieces, int cell, int t, int i) {
        Reach reach = dispatch.reach();
        double rise = reach.high(t)[i] - reach.low(t - 1)[i];
        double fall = reach.high(t - 1)[i] - reach.low(t)[i];
        double room = rise + fall;
        UnitRules unit = dispatch.rules(i);
        pieces.addRange(
                cell,
                -(unit.rampDown() < fall ? unit.rampDown() : fall + room),
                unit.rampUp() < rise ? unit.rampUp() : rise + room,
                HARD);
    }

    List<StorageRows> stores(Cells[] periods, double floor) {
        List<StorageRows> stores = new ArrayList<>();
        for (int column = columns.ramped(); column < columns.tied(); column += 2) {
            int i = columns.agent(column);
            Storage store = Objects.requireNonNull(dispatch.rules(i).storage());
            boolean ramped = columns.rampCanBind(i);
            Pieces levels = new Pieces(periods.length, Math.max(goal.box(), store.capacity()));
            Pieces slacks = new Pieces(periods.length - 1, 4 * goal.box());
            for (int t = 0; t < periods.length; t++) {
                levels.addRange(
                        t,
                        t == periods.length - 1 ? store.finalLevel() : 0,
                        store.capacity(),
                        goal.aim() == Goal.Aim.SHORTFALL && ramped
                                ? LEVEL_EXCESS_PRICE / dispatch.horizon().hours()
                                : HARD);
                if (ramped && t > 0) {
                    addRamp(slacks, t - 1, t, i);
                }
            }
            stores.add(new StorageRows(
                    periods,
                    column,
                    store,
                    dispatch.horizon().hours(),
                    new Cells(levels),
                    ramped ? new Cells(slacks) : null,
                    floor));
        }
        return stores;
    }

    /** One row for each island that has a unit. */
    List<Row> balances(int t, double[] loads) {
        double[] targets = loads.clone();
        BitSet served = new BitSet();
        for (int i = 0; i < dispatch.agents().size(); i++) {
            served.set(dispatch.islandOf(i));
        }
        for (int i : columns.fixed()) {
            targets[dispatch.islandOf(i)] -= dispatch.reach().low(t)[i];
        }
        return served.stream()
                .mapToObj(island -> new Row(
                        t,
                        Row.BALANCE,
                        island,
                        targets[island],
                        goal.aim() == Goal.Aim.SHORTFALL ? slack(0, 0, 1) : null))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /** {@code idleFlow} is the line's flow while all columns are 0. */
    Row line(int t, int line, double idleFlow) {
        PowerFlow grid = Objects.requireNonNull(dispatch.grid()).powerFlow();
        return new Row(
                t,
                line,
                0,
                -idleFlow,
                slack(grid.min()[line], grid.max()[line], goal.aim() == Goal.Aim.OVERLOAD ? 1 : HARD));
    }

    private Cells slack(double min, double max, double excessPrice) {
        Pieces pieces = new Pieces(1, 4 * goal.box());
        pieces.addRange(0, min, max, excessPrice);
        return new Cells(pieces);
    }
}
