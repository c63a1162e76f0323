package dev.allot.solver.interior.program;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Reach;
import dev.allot.dispatch.Storage;
import dev.allot.dispatch.UnitRules;
import dev.allot.grid.PowerFlow;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Turns a dispatch into cells and the agents' own rows. */
final class Formulation {
    /** The artificial bounds that replace missing and vast ones, in largest totals. */
    private static final double BOX = 4;

    private final Columns columns;
    private final Dispatch dispatch;
    private final double box;
    private int expectedPieces;

    Formulation(Columns columns, double scale) {
        this.columns = columns;
        box = BOX * scale;
        dispatch = columns.dispatch();
        expectedPieces = columns.size();
    }

    Cells period(int t) {
        Pieces pieces = new Pieces(columns.size(), expectedPieces, box);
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
            pieces.constant += dispatch.cost(t, i, low[i]).value(low[i]);
        }
        expectedPieces = Math.max(expectedPieces, pieces.size);
        return new Cells(pieces, true);
    }

    private void add(Pieces pieces, int column, int t, int i, double min, double max) {
        pieces.addCost(column, min, max, dispatch.cost(t, i, min));
    }

    /** Charging and discharging at once is allowed here, which keeps the program convex. */
    private void addStore(Pieces pieces, int column, int t, int i) {
        double min = dispatch.reach().low(t)[i];
        double max = dispatch.reach().high(t)[i];
        if (min < 0 && max > 0) {
            add(pieces, column, t, i, 0, max);
            add(pieces, column + 1, t, i, min, 0);
            pieces.constant -= dispatch.cost(t, i, 0).value(0);
        } else {
            add(pieces, min < 0 ? column + 1 : column, t, i, min, max);
        }
    }

    RampRows ramps(Cells[] periods, double floor) {
        List<Cells> slacks = new ArrayList<>();
        for (int t = 1; t < periods.length && columns.ramped() > 0; t++) {
            Pieces pieces = new Pieces(columns.ramped(), 4 * box);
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
                unit.rampUp() < rise ? unit.rampUp() : rise + room);
    }

    List<StorageRows> stores(Cells[] periods, double floor) {
        List<StorageRows> stores = new ArrayList<>();
        for (int column = columns.ramped(); column < columns.tied(); column += 2) {
            int i = columns.agent(column);
            Storage store = Objects.requireNonNull(dispatch.rules(i).storage());
            boolean ramped = columns.rampCanBind(i);
            Pieces levels = new Pieces(periods.length, Math.max(box, store.capacity()));
            Pieces slacks = new Pieces(periods.length - 1, 4 * box);
            for (int t = 0; t < periods.length; t++) {
                levels.addRange(t, t == periods.length - 1 ? store.finalLevel() : 0, store.capacity());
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
                .mapToObj(island -> new Row(t, Row.BALANCE, island, targets[island], null))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /** {@code idleFlow} is the line's flow while all columns are 0. */
    Row line(int t, int line, double idleFlow) {
        PowerFlow grid = Objects.requireNonNull(dispatch.grid()).powerFlow();
        return new Row(t, line, 0, -idleFlow, slack(grid.min()[line], grid.max()[line]));
    }

    private Cells slack(double min, double max) {
        Pieces pieces = new Pieces(1, 4 * box);
        pieces.addRange(0, min, max);
        return new Cells(pieces);
    }
}
