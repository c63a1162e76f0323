package dev.allot.importer.matpower;

import static dev.allot.importer.matpower.MatpowerColumns.COST;
import static dev.allot.importer.matpower.MatpowerColumns.MODEL;
import static dev.allot.importer.matpower.MatpowerColumns.NCOST;
import static dev.allot.problem.Text.show;

import dev.allot.problem.Cost;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import dev.allot.problem.PiecewiseLinear;
import dev.allot.problem.Polynomial;
import dev.allot.problem.Quadratic;
import dev.allot.problem.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Turns rows of a gencost table into costs. */
final class MatpowerCosts {
    private static final int PIECEWISE = 1;
    private static final int POLYNOMIAL = 2;

    private final List<String> extended = new ArrayList<>();
    private final List<String> constant = new ArrayList<>();

    Cost read(MatpowerTable.Row row, String id, double min, double max) {
        double model = row.get(MODEL);
        double count = row.get(NCOST);
        if (model != PIECEWISE && model != POLYNOMIAL) {
            throw wrong("its cost model is " + show(model) + "; use 1 (piecewise linear) or 2 (polynomial)");
        }
        double needed = model == PIECEWISE ? 2 * count : count;
        int present = row.cells().length - NCOST;
        if (!(count >= 0 && count == Math.rint(count) && needed <= present)) {
            throw wrong("its cost row announces " + show(count) + (model == PIECEWISE ? " points" : " coefficients")
                    + " and holds " + present + " values; correct the count in column 4");
        }
        // What lies beyond the count is padding.
        double[] values = Arrays.copyOfRange(row.cells(), COST - 1, COST - 1 + (int) needed);
        return model == PIECEWISE ? curve(values, id, min, max) : polynomial(values);
    }

    private static Cost polynomial(double[] highestFirst) {
        double[] coefficients = new double[Math.max(1, highestFirst.length)];
        for (int k = 0; k < highestFirst.length; k++) {
            coefficients[k] = highestFirst[highestFirst.length - 1 - k];
        }
        Polynomial polynomial = new Polynomial(coefficients);
        return Objects.requireNonNullElse(polynomial.asQuadratic(), polynomial);
    }

    private Cost curve(double[] values, String id, double min, double max) {
        // Writers repeat a point to fill a row, above all for fixed units.
        int[] points = IntStream.range(0, values.length / 2)
                .filter(k -> k == 0 || values[2 * k] != values[2 * k - 2] || values[2 * k + 1] != values[2 * k - 1])
                .toArray();
        double[] xs = Arrays.stream(points).mapToDouble(k -> values[2 * k]).toArray();
        double[] costs =
                Arrays.stream(points).mapToDouble(k -> values[2 * k + 1]).toArray();
        if (xs.length == 1 && min == max) {
            constant.add(id);
            return new Quadratic(0, 0, costs[0]);
        }
        PiecewiseLinear curve = new PiecewiseLinear(xs, costs);
        if (xs[0] > min || xs[xs.length - 1] < max) {
            extended.add(id);
        }
        return curve;
    }

    List<Notice> notices() {
        List<Notice> notices = new ArrayList<>();
        if (!extended.isEmpty()) {
            notices.add(Notice.Code.CURVE_EXTENDED.of(
                    "Cost curves that do not span their unit's range were extended along their end segments: "
                            + Text.someOf(extended, 5) + ".",
                    extended));
        }
        if (!constant.isEmpty()) {
            notices.add(Notice.Code.CURVE_CONSTANT.of(
                    "Fixed units whose curve has one point were given that point's cost: " + Text.someOf(constant, 5)
                            + ".",
                    constant));
        }
        return notices;
    }

    private static InvalidInputException wrong(String detail) {
        return InvalidInputException.wrong("/cost", detail);
    }
}
