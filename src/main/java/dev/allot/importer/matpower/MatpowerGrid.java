package dev.allot.importer.matpower;

import static dev.allot.importer.matpower.MatpowerColumns.ANGMAX;
import static dev.allot.importer.matpower.MatpowerColumns.ANGMIN;
import static dev.allot.importer.matpower.MatpowerColumns.BR_R;
import static dev.allot.importer.matpower.MatpowerColumns.BR_STATUS;
import static dev.allot.importer.matpower.MatpowerColumns.BR_X;
import static dev.allot.importer.matpower.MatpowerColumns.F_BUS;
import static dev.allot.importer.matpower.MatpowerColumns.RATE_A;
import static dev.allot.importer.matpower.MatpowerColumns.SHIFT;
import static dev.allot.importer.matpower.MatpowerColumns.TAP;
import static dev.allot.importer.matpower.MatpowerColumns.T_BUS;
import static dev.allot.problem.Text.show;

import dev.allot.document.catalogue.Parameter;
import dev.allot.document.field.Footprint;
import dev.allot.document.field.InputLimits;
import dev.allot.grid.Bus;
import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.importer.matpower.MatpowerTable.Row;
import dev.allot.problem.Fault;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import dev.allot.transmission.Outages;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Makes a grid of a case's branches in service. */
final class MatpowerGrid {
    /** How a branch's impedance becomes a susceptance. */
    enum LineModel {
        MATPOWER,
        SERIES
    }

    static final Parameter LINES = Parameter.of(
                    "lines", Parameter.Kind.SWITCH, "MATPOWER: keep the line limits, in the DC model")
            .orElse("false");
    static final Parameter LINE_MODEL = Parameter.choice(
            "lineModel",
            "MATPOWER: matpower has 1/(x*tap) and the phase shift; series has x/(r^2 + x^2), as PGLib's published costs do",
            LineModel.MATPOWER);

    /** In per unit: a hundred times less than a short line's, and still far from rounding. */
    private static final double TIE_REACTANCE = 1e-6;

    private static final double FULL_TURN = 360;

    private final LineModel model;
    private final double base;
    private final int width;
    private final List<String> ties = new ArrayList<>();
    private final List<String> open = new ArrayList<>();

    private MatpowerGrid(LineModel model, double base, int width) {
        this.model = model;
        this.base = base;
        this.width = width;
    }

    /** {@code buses} has those that are not isolated, and {@code listed} the numbers of all. */
    static Grid read(
            MatpowerData data,
            Map<Double, Bus> buses,
            Set<Double> listed,
            LineModel model,
            boolean withRatings,
            InputLimits limits,
            List<Notice> notices) {
        MatpowerTable branches = data.table("branch");
        if (branches == null
                || (branches.width() < BR_STATUS && !branches.rows().isEmpty())) {
            throw InvalidInputException.wrongOnLine(
                    branches == null ? 1 : branches.line(),
                    "line limits need a branch table (mpc.branch) of at least " + BR_STATUS + " columns; add it");
        }
        Double base = data.scalar("baseMVA");
        if (base == null || !(base > 0 && Faults.isUsable(base))) {
            throw InvalidInputException.wrongOnLine(
                    1, "line limits need baseMVA as a number above 0; add mpc.baseMVA = 100");
        }
        Grid.checkSize(buses.size(), branches.rows().size());
        MatpowerGrid reader = new MatpowerGrid(model, base, branches.width());
        Faults faults = new Faults();
        List<Line> lines = new ArrayList<>();
        for (int k = 0; k < branches.rows().size(); k++) {
            Row row = branches.rows().get(k);
            String id = "line" + (k + 1);
            Bus from = buses.get(row.get(F_BUS));
            Bus to = buses.get(row.get(T_BUS));
            try {
                if (isInService(row, listed) && from != null && to != null) {
                    limits.memory().accept(2 * Footprint.ofElement(id));
                    Line line = reader.line(row, id, from.id(), to.id());
                    // Limits on angles hold only before an outage.
                    double rating = row.get(RATE_A) == 0 ? Double.POSITIVE_INFINITY : row.get(RATE_A);
                    lines.add(
                            withRatings && (line.max() != rating || line.min() != -rating)
                                    ? line.withRating(Math.min(rating, Outages.UNRATED))
                                    : line);
                }
            } catch (InvalidInputException refusal) {
                faults.adopt(refusal, fault -> Fault.onLine(row.line(), id + ": " + fault.detail()));
            }
        }
        faults.throwIfAny();
        reader.warn(notices);
        try {
            return new Grid(List.copyOf(buses.values()), lines, limits.memory());
        } catch (InvalidInputException refusal) {
            throw new InvalidInputException(
                    refusal.kind(),
                    refusal.faults().stream()
                            .map(fault -> Fault.onLine(branches.line(), fault.detail()))
                            .toList());
        }
    }

    private static boolean isInService(Row row, Set<Double> listed) {
        new Faults().finite("status", row.get(BR_STATUS)).throwIfAny();
        for (int end : new int[] {F_BUS, T_BUS}) {
            if (row.get(BR_STATUS) != 0 && !listed.contains(row.get(end))) {
                throw InvalidInputException.wrong(
                        "", "bus " + show(row.get(end)) + " is not in the bus table; correct the number");
            }
        }
        return row.get(BR_STATUS) != 0;
    }

    private Line line(Row row, String id, String from, String to) {
        double r = model == LineModel.SERIES ? row.get(BR_R) : 0;
        double x = row.get(BR_X);
        double rating = row.get(RATE_A) == Double.POSITIVE_INFINITY ? 0 : row.get(RATE_A);
        new Faults()
                .finite("r", r)
                .finite("x", x)
                .finite("ratio", row.get(TAP))
                .check("rateA", rating, rating >= 0, "0 for no limit, or above")
                .throwIfAny();
        if (x == 0) {
            (r == 0 ? ties : open).add(id);
            x = r == 0 ? TIE_REACTANCE : 0;
        }
        double susceptance = model == LineModel.SERIES
                ? base * x / (r * r + x * x)
                : base / (x * (row.get(TAP) == 0 ? 1 : row.get(TAP)));
        double shift = model == LineModel.SERIES ? 0 : row.get(SHIFT);
        double max = rating == 0 ? Double.POSITIVE_INFINITY : rating;
        double min = -max;
        if (width >= ANGMAX && susceptance != 0 && (row.get(ANGMIN) != 0 || row.get(ANGMAX) != 0)) {
            if (!(row.get(ANGMIN) <= row.get(ANGMAX))) {
                throw InvalidInputException.wrong(
                        "",
                        "angmin is " + show(row.get(ANGMIN)) + " and angmax " + show(row.get(ANGMAX))
                                + "; give two numbers, the lower first");
            }
            double atLeast = susceptance
                    * Math.toRadians(row.get(ANGMIN) > -FULL_TURN ? row.get(ANGMIN) - shift : Double.NEGATIVE_INFINITY);
            double atMost = susceptance
                    * Math.toRadians(row.get(ANGMAX) < FULL_TURN ? row.get(ANGMAX) - shift : Double.POSITIVE_INFINITY);
            min = Math.max(min, Math.min(atLeast, atMost));
            max = Math.min(max, Math.max(atLeast, atMost));
        }
        return new Line(id, from, to, susceptance, shift, min, max);
    }

    private void warn(List<Notice> notices) {
        if (!ties.isEmpty()) {
            notices.add(Notice.Code.ZERO_REACTANCE.of("Branches without a reactance were given one of "
                    + show(TIE_REACTANCE) + " per unit: " + Text.someOf(ties, 5) + "."));
        }
        if (!open.isEmpty()) {
            notices.add(Notice.Code.ZERO_REACTANCE.of(
                    "Branches with only a resistance carry nothing in the series model, and their angle limits were dropped: "
                            + Text.someOf(open, 5) + ". With lineModel=matpower they tie their buses together."));
        }
    }
}
