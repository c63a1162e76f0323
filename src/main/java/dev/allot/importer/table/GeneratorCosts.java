package dev.allot.importer.table;

import static dev.allot.problem.Text.quote;

import dev.allot.importer.rows.Unit;
import dev.allot.problem.Cost;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import dev.allot.problem.PiecewiseLinear;
import dev.allot.problem.Polynomial;
import dev.allot.problem.Quadratic;
import dev.allot.problem.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A generator's cost: from its terms, or from the heat that it burns. */
final class GeneratorCosts {
    private static final double MEGAWATT = 1e6;

    /** No plant needs this many MMBtu for a MWh, and none so few Btu for a kWh. */
    private static final double MOST_MMBTU = 100;

    private static final double FEWEST_BTU = 1000;

    private final Layout layout;
    private final Map<String, Column> points = new HashMap<>();
    private boolean looksSwapped;
    private boolean assumedHeatUnit;

    GeneratorCosts(Layout layout) {
        this.layout = layout;
        layout.columns(Role.HEAT_POINT).forEach(column -> points.put(column.heading.key(), column));
        if (!layout.has(Role.FUEL_PRICE)
                && layout.columns(Role.HEAT_RATE).stream().allMatch(Column::isAllZero)) {
            layout.reassign(Role.HEAT_RATE, Role.HARMLESS);
        }
        boolean hasHeatTerms = Role.TERMS.stream()
                .flatMap(field -> layout.columns(field).stream())
                .anyMatch(column -> column.unit().is(Unit.Dimension.HEAT));
        boolean burnsFuel = hasHeatTerms || layout.has(Role.HEAT_RATE) || !points.isEmpty();
        if (burnsFuel
                && !layout.has(Role.FUEL_PRICE)
                && layout.columns(Role.FUEL_COST).stream()
                        .anyMatch(column -> column.unit().degree() < 0)) {
            layout.reassign(Role.FUEL_COST, Role.FUEL_PRICE);
        }
        if (!layout.has(Role.FUEL_PRICE) && !hasHeatTerms && (layout.has(Role.B) || layout.has(Role.FUEL_COST))) {
            // Without a fuel price, heat only describes the unit.
            Stream.of(Role.HEAT_RATE, Role.HEAT_POINT).forEach(field -> layout.reassign(field, Role.HARMLESS));
            points.clear();
        } else if (burnsFuel != layout.has(Role.FUEL_PRICE)) {
            throw burnsFuel
                    ? layout.wrong("the table has heat rates but no fuel price; add a column fuel price"
                            + (layout.dialect == Dialect.GENX
                                    ? ", with the price that Fuels_data.csv gives for each unit's Fuel"
                                    : ""))
                    : layout.unusable(first(Role.FUEL_PRICE), "is of no use without a heat rate");
        }
        refuseTogether(
                Role.FUEL_COST, Role.EFFICIENCY, "may be for fuel or for electricity, since there is an efficiency");
        layout.reassign(Role.EFFICIENCY, Role.HARMLESS);
        Stream.of(Role.FUEL_COST, Role.HEAT_POINT)
                .forEach(other ->
                        refuseTogether(Role.HEAT_RATE, other, "and another column both give the cost of fuel"));
        if (!hasHeatTerms) {
            Stream.of(Role.HEAT_RATE, Role.HEAT_POINT, Role.FUEL_COST, Role.VOM)
                    .forEach(part ->
                            refuseTogether(part, Role.B, "may or may not be part of the marginal cost already"));
        }
        Role.TERMS.forEach(term -> refuseTogether(term, Role.HEAT_POINT, "does not go with a heat curve"));
        if (Stream.of(Role.A, Role.B, Role.CUBIC, Role.FUEL_PRICE, Role.FUEL_COST, Role.VOM)
                        .noneMatch(layout::has)
                // PyPSA leaves out a column that is 0 throughout.
                && !(layout.dialect.isPypsa() && layout.hasHeader("bus") && layout.knowsAll())) {
            throw layout.wrong(
                    "the table has no costs (a, b, c, marginal cost, or heat rate and fuel price); its columns are "
                            + layout.shown() + ". Name the right one with bColumn, or level them with kind=servers");
        }
        looksSwapped = Stream.of(Role.A, Role.C)
                .allMatch(field -> layout.columns(field).stream()
                        .anyMatch(column ->
                                column.heading.text().equalsIgnoreCase(field.name()) && !layout.wasNamed(column)));
    }

    private Column first(Role field) {
        return layout.columns(field).get(0);
    }

    private void refuseTogether(Role one, Role other, String reason) {
        if (layout.has(one) && layout.has(other) && !first(one).isAllZero()) {
            throw layout.unusable(first(one), reason);
        }
    }

    /** Checks what only the scales settle. */
    void checkUnits(Amounts row) {
        Set<String> currencies = new HashSet<>();
        for (Role field : List.of(
                Role.A, Role.B, Role.C, Role.CUBIC, Role.VOM, Role.FUEL_COST, Role.FUEL_PRICE, Role.HEAT_RATE)) {
            Unit unit = row.unit(field);
            boolean fits = unit.is(Unit.Dimension.NONE)
                    || (unit.minutes() != 1
                            && switch (field) {
                                case HEAT_RATE -> unit.is(Unit.Dimension.HEAT) && unit.degree() == 1;
                                case FUEL_PRICE -> unit.is(Unit.Dimension.MONEY) && unit.degree() < 0;
                                case VOM, FUEL_COST ->
                                    unit.is(Unit.Dimension.MONEY) && !unit.isPerHeat() && unit.degree() != 0;
                                default ->
                                    (unit.is(Unit.Dimension.MONEY) && !unit.isPerHeat())
                                            || (unit.is(Unit.Dimension.HEAT) && layout.has(Role.FUEL_PRICE))
                                            || (unit.is(Unit.Dimension.UNKNOWN)
                                                    && !unit.symbol().contains("/"));
                            });
            if (!fits) {
                throw layout.unusable(first(field), "has a unit that does not fit its meaning, " + Text.label(field));
            }
            if (unit.is(Unit.Dimension.MONEY) && !unit.symbol().isEmpty()) {
                currencies.add(unit.symbol());
            }
        }
        if (currencies.size() > 1) {
            throw layout.wrong("the costs are not in one currency: " + Text.someQuoted(List.copyOf(currencies))
                    + "; convert them, or give a parameter such as bScale");
        }
    }

    /** In terms of the unit's own output, times {@code sign}. */
    Cost read(String id, Amounts row, double max, double sign) {
        if (Stream.of(Role.A, Role.B, Role.C, Role.CUBIC, Role.FUEL_PRICE, Role.FUEL_COST, Role.VOM)
                        .allMatch(row::isBlank)
                && !layout.dialect.isPypsa()) {
            throw InvalidInputException.wrong("", quote(id) + " has no cost; give one, or 0 if it is free");
        }
        double megawatts = row.watts() > 0 ? row.watts() / MEGAWATT : 1;
        double heatRate = row.plain(Role.HEAT_RATE, 0);
        if (heatRate != 0 && row.isBlank(Role.FUEL_PRICE)) {
            throw InvalidInputException.wrong("", quote(id) + " has a heat rate and no fuel price; give one");
        }
        Unit priceUnit = row.unit(Role.FUEL_PRICE);
        Unit heatUnit = row.unit(Role.HEAT_RATE);
        // Per MMBtu. A price without a unit is for the heat rate's own, unless that is too small to be priced.
        double fuel = row.plain(Role.FUEL_PRICE, 0)
                / (priceUnit.isPerHeat()
                        ? priceUnit.per()
                        : heatUnit.symbol().endsWith("j") ? Unit.of("GJ").size() : 1);
        if (fuel != 0 && layout.has(Role.HEAT_RATE) && row.isBlank(Role.HEAT_RATE)) {
            throw InvalidInputException.wrong("", quote(id) + " has a fuel price and no heat rate; give one");
        }
        double[] terms = new double[Role.TERMS.size()];
        for (int k = 0; k < terms.length; k++) {
            Unit unit = row.unit(Role.TERMS.get(k));
            terms[k] = row.plain(Role.TERMS.get(k), 0) * (unit.is(Unit.Dimension.HEAT) ? unit.size() * fuel : 1);
        }
        looksSwapped &= terms[2] >= 1 && terms[0] < 1 && terms[0] >= 0;
        Unit fuelCostUnit = row.unit(Role.FUEL_COST);
        terms[1] += row.plain(Role.VOM, 0)
                + row.plain(Role.FUEL_COST, 0)
                        * (fuelCostUnit.watts() > 0 && row.watts() > 0 ? row.watts() / fuelCostUnit.watts() : 1)
                + Amounts.product(perMegawattHour(heatRate, heatUnit, row), fuel, megawatts);
        if (!points.isEmpty() && fuel != 0) {
            if (sign != 1) {
                throw InvalidInputException.wrong("", quote(id) + " has a heat curve, so its sign must be 1");
            }
            return curve(row, max, fuel * megawatts, terms[1]);
        }
        for (int k = 1; k < terms.length; k++) {
            terms[k] = terms[k] / Math.pow(sign, k) + 0.0;
        }
        return terms[3] == 0 ? new Quadratic(terms[2], terms[1], terms[0]) : new Polynomial(terms);
    }

    private double perMegawattHour(double rate, Unit unit, Amounts row) {
        if (!unit.is(Unit.Dimension.NONE)) {
            return Amounts.product(rate, unit.size(), MEGAWATT / unit.per());
        }
        if (rate > MOST_MMBTU && rate < FEWEST_BTU) {
            throw row.wrong(first(Role.HEAT_RATE), "neither MMBtu/MWh nor Btu/kWh; put its unit in the header");
        }
        assumedHeatUnit |= rate != 0;
        return rate >= FEWEST_BTU ? rate / FEWEST_BTU : rate;
    }

    /** RTS-GMLC's layout: fractions of the max, the average heat rate at the first, and the rate on to each of the others, in Btu/kWh. */
    private Cost curve(Amounts row, double max, double fuel, double vom) {
        List<double[]> found = new ArrayList<>();
        double heat = 0;
        for (int k = 0; k < points.size(); k++) {
            Column output = points.get("outputpct" + k);
            if (output == null || Column.isAbsent(row.text(output))) {
                break;
            }
            Column rate = points.get(k == 0 ? "hravg0" : "hrincr" + k);
            if (rate == null) {
                throw row.wrong(output, "a point without a heat rate; add its column");
            }
            double fraction = row.number(output);
            if (fraction > 1.5) {
                throw row.wrong(output, "not a fraction of the max; write 0.4 for 40%");
            }
            double x = Amounts.product(fraction, max, 1);
            heat += (x - (k == 0 ? 0 : found.get(k - 1)[0])) * row.number(rate) / FEWEST_BTU;
            found.add(new double[] {x, heat * fuel + vom * x});
        }
        if (found.stream().mapToDouble(point -> point[0]).distinct().count() == 1) {
            return found.get(0)[0] == 0 ? Quadratic.linear(vom) : Quadratic.linear(found.get(0)[1] / found.get(0)[0]);
        }
        return new PiecewiseLinear(
                found.stream().mapToDouble(point -> point[0]).toArray(),
                found.stream().mapToDouble(point -> point[1]).toArray());
    }

    void warn(List<Notice> notices) {
        if (looksSwapped) {
            notices.add(
                    Notice.Code.TERMS_SWAPPED.of(
                            "The cost was read as a·x² + b·x + c, but a is large and c is tiny, as in a + bP + cP². If that is meant, add aColumn=c&cColumn=a."));
        }
        if (assumedHeatUnit) {
            notices.add(Notice.Code.COLUMN_ASSUMED.of(
                    "Heat rates were taken as MMBtu/MWh, or from 1000 on as Btu/kWh, and fuel prices as per MMBtu."));
        }
    }
}
