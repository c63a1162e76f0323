package dev.allot.importer.table;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.document.draft.AgentCollector;
import dev.allot.document.draft.JobDraft;
import dev.allot.importer.file.FileFormat;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.rows.Unit;
import dev.allot.problem.Agent;
import dev.allot.problem.Cost;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Rows that are generating units. */
final class GeneratorRows implements RowReader {
    private static final double ENDLESS = Double.POSITIVE_INFINITY;

    private final Layout layout;
    private final AgentCollector agents;
    private final GeneratorCosts costs;
    private final GeneratorRules rules;
    private final GeneratorCommitment commitment;
    private final List<String> leftOut = new ArrayList<>();
    private final List<String> fixed = new ArrayList<>();

    private final List<String> extendable = new ArrayList<>();

    GeneratorRows(Layout layout, AgentCollector agents, ImportOptions options) {
        this.layout = layout;
        this.agents = agents;
        costs = new GeneratorCosts(layout);
        rules = new GeneratorRules(layout, options);
        commitment = new GeneratorCommitment(layout, options);
        // Before version 1, PyPSA wrote a p_set of 0 for none.
        if (layout.columns(Role.FIXED).stream().allMatch(column -> column.isAllZero() && !column.hasGap())) {
            layout.reassign(Role.FIXED, Role.HARMLESS);
        }
        if (!layout.has(Role.MAX) && !layout.has(Role.NOMINAL) && !layout.dialect.isPypsa()) {
            throw layout.wrong("the table has no column max, pmax or capacity; its columns are " + layout.shown()
                    + ". Name the right one with maxColumn");
        }
        if (layout.has(Role.MAX)
                && Stream.of(Role.MIN_FRACTION, Role.MAX_FRACTION).noneMatch(layout::has)
                && layout.columns(Role.MAX).get(0).cellUnits.isEmpty()) {
            layout.reassign(Role.NOMINAL, Role.HARMLESS);
        }
        if (!layout.has(Role.NOMINAL)
                && layout.has(Role.MAX)
                && layout.columns(Role.MAX).get(0).heading.unit().is(Unit.Dimension.RATIO)
                && options.text(Role.MAX.scaleOption()) == null) {
            throw layout.wrong(
                    "the max is a fraction, and no column says of what; add a column capacity, or give the base as maxScale");
        }
    }

    @Override
    public void checkUnits(Amounts row) {
        costs.checkUnits(row);
    }

    @Override
    public void add(String id, Amounts row) {
        if (!row.isInService()) {
            leftOut.add(id);
            return;
        }
        boolean isPypsa = layout.dialect.isPypsa();
        if (!isPypsa && !layout.has(Role.MAX) && layout.has(Role.MAX_FRACTION) && row.isBlank(Role.NOMINAL)) {
            throw InvalidInputException.wrong("", quote(id) + " has no capacity; give one");
        }
        double nominal = row.share(Role.NOMINAL, Double.NaN, layout.has(Role.MAX) ? Double.NaN : isPypsa ? 0 : ENDLESS);
        double stated = row.share(Role.MAX, nominal, ENDLESS);
        double size = Double.isNaN(nominal) ? stated : nominal;
        double max = layout.has(Role.MAX) && !layout.has(Role.MAX_FRACTION)
                ? stated
                : Math.min(layout.has(Role.NOMINAL) ? stated : ENDLESS, part(row.fraction(Role.MAX_FRACTION, 1), size));
        boolean isStore = layout.dialect == Dialect.PYPSA_STORAGE;
        boolean hasMinFraction = isStore || layout.has(Role.MIN_FRACTION);
        double min = Math.max(
                hasMinFraction ? part(row.fraction(Role.MIN_FRACTION, isStore ? -1 : 0), size) : -ENDLESS,
                layout.has(Role.MIN) || !hasMinFraction ? row.share(Role.MIN, size, 0) : -ENDLESS);
        double sign = row.plain(Role.SIGN, 1);
        new Faults()
                .check("sign", sign, sign != 0, "1 for a producer or -1 for a consumer")
                .throwIfAny();
        checkPlanning(id, row, size);
        Cost cost = costs.read(id, row, size, sign);
        if (min > max) {
            throw InvalidInputException.wrong(
                    "",
                    "min of " + quote(id) + " is " + show(min) + ", above its max " + show(max)
                            + "; lower min or raise max");
        }
        if (!row.isBlank(Role.FIXED)) {
            double given = row.share(Role.FIXED, size, Double.NaN);
            new Faults()
                    .check("p_set", given, given >= min && given <= max, "within " + show(min) + " to " + show(max))
                    .throwIfAny();
            min = given;
            max = given;
            fixed.add(id);
        }

        commitment.add(
                new Agent(id, sign * (sign > 0 ? min : max) + 0.0, sign * (sign > 0 ? max : min) + 0.0, cost),
                rules.read(id, row, size, sign).with(FileFormat.CAPACITY, size == max ? null : sign * size),
                row,
                size,
                agents);
    }

    private static double part(double fraction, double size) {
        return fraction == 0 ? 0 : Amounts.product(fraction, size, 1);
    }

    /** PyPSA's columns for decisions that a dispatch does not make. */
    private void checkPlanning(String id, Amounts row, double size) {
        if (row.isSet(Role.EXTENDABLE)) {
            double optimized = row.plain(Role.OPTIMIZED, 0);
            if (optimized != 0 && optimized != size) {
                throw InvalidInputException.wrong(
                        "",
                        quote(id) + " has a capacity of " + show(size) + " and an optimized one of " + show(optimized)
                                + "; choose with maxColumn=p_nom_opt or ignoreColumns=p_nom_opt");
            }
            extendable.add(id);
        }
    }

    @Override
    public void finish(JobDraft draft) {

        if (!fixed.isEmpty()) {
            draft.notices()
                    .add(Notice.Code.COLUMN_ASSUMED.of(
                            "These units were fixed at their p_set, as PyPSA fixes them: " + Text.someQuoted(fixed)
                                    + ".",
                            fixed));
        }
        if (!layout.has(Role.MIN) && !layout.has(Role.MIN_FRACTION) && layout.dialect != Dialect.PYPSA_STORAGE) {
            draft.notices()
                    .add(Notice.Code.MINIMA_ASSUMED.of("The table has no column min or pmin, so every minimum is 0."));
        }
        for (Column column : layout.columns(Role.MIN_FRACTION)) {
            if (!layout.has(Role.NOMINAL)) {
                draft.notices()
                        .add(Notice.Code.COLUMN_ASSUMED.of(
                                "The column " + column + " was taken as a fraction of each unit's max."));
            }
        }
        if (!leftOut.isEmpty()) {
            draft.notices()
                    .add(Notice.Code.UNITS_LEFT_OUT.of(
                            "Units out of service were left out: " + Text.someQuoted(leftOut) + ".", leftOut));
        }
        if (!extendable.isEmpty()) {
            draft.notices()
                    .add(Notice.Code.NOT_EXTENDED.of(
                            "Extendable units were dispatched at the capacity that they have: "
                                    + Text.someQuoted(extendable) + ".",
                            extendable));
        }
        costs.warn(draft.notices());
        draft.setAgents(agents);
    }
}
