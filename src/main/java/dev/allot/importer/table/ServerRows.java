package dev.allot.importer.table;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.document.draft.AgentCollector;
import dev.allot.document.draft.JobDraft;
import dev.allot.importer.cluster.Inventory;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Rows that are servers. */
final class ServerRows implements RowReader {
    private static final Pattern BARRING_TAINT = Pattern.compile("(?<!Prefer)NoSchedule|NoExecute");
    private static final Pattern ANY_EFFECT = Pattern.compile("NoSchedule|NoExecute");

    /** kubectl top cuts its percentages off, so below this the capacity is off by a fifth or more. */
    private static final double LEAST_UTILIZATION = 0.05;

    private final Layout layout;
    private final Inventory inventory;

    /** Whether this is kubectl top, whose CPU(cores) is the load, not the size. */
    private final boolean isTop;

    ServerRows(Layout layout, AgentCollector agents) {
        this.layout = layout;
        inventory = new Inventory(agents);
        isTop = layout.columns(Role.CAPACITY).stream()
                .anyMatch(column -> column.heading.text().equals("CPU(cores)") && !layout.wasNamed(column));
        if (!layout.has(Role.CAPACITY) || (isTop && !layout.has(Role.LOAD_FRACTION))) {
            throw layout.wrong(
                    "the table has no capacity; its columns are " + layout.shown()
                            + ". Name the right one with capacityColumn, or send the output of kubectl get nodes,pods -A -o json");
        }
        if (layout.has(Role.LOAD) && layout.has(Role.LOAD_FRACTION)) {
            throw layout.wrong("the columns " + layout.column(Role.LOAD) + " and " + layout.column(Role.LOAD_FRACTION)
                    + " could both be load; choose with loadColumn");
        }
        if (isTop) {
            layout.reassign(Role.CAPACITY, Role.LOAD);
        }
    }

    @Override
    public void add(String id, Amounts row) {
        if (Stream.of(Role.CAPACITY, Role.LOAD, Role.LOAD_FRACTION)
                .anyMatch(field -> row.text(field).equals("<unknown>"))) {
            inventory.addUnavailable(id, Double.NaN, Double.NaN);
            return;
        }
        if (!row.isInService() || isTainted(row)) {
            inventory.addUnavailable(
                    id,
                    Column.isAbsent(row.text(Role.CAPACITY))
                            ? Double.NaN
                            : row.share(Role.CAPACITY, Double.NaN, Double.NaN),
                    Column.isAbsent(row.text(Role.LOAD)) ? 0 : row.share(Role.LOAD, 0, 0));
            return;
        }
        double capacity = isTop ? estimate(id, row) : row.share(Role.CAPACITY, Double.NaN, Double.NaN);
        if (Double.isNaN(capacity)) {
            throw InvalidInputException.wrong(
                    "", layout.column(Role.CAPACITY) + " is empty; give the server's capacity");
        }
        double free = row.share(Role.FREE, capacity, Double.NaN);
        double load = layout.has(Role.LOAD)
                ? row.share(Role.LOAD, capacity, 0)
                : layout.has(Role.LOAD_FRACTION)
                        ? Amounts.product(row.fraction(Role.LOAD_FRACTION, 0), capacity, 1)
                        : Double.isNaN(free) ? 0 : capacity - free;
        double max = row.share(Role.MAX, capacity, Double.NaN);
        inventory.add(
                id,
                capacity,
                load,
                row.share(Role.MIN, capacity, 0),
                free < (Double.isNaN(max) ? capacity - load : max) ? free : max);
    }

    /** The least that the capacity can be. */
    private double estimate(String id, Amounts row) {
        double utilization = row.fraction(Role.LOAD_FRACTION, 0);
        if (utilization < LEAST_UTILIZATION) {
            throw InvalidInputException.wrong(
                    "",
                    quote(id) + " is at " + show(100 * utilization)
                            + "%, from which its capacity cannot be worked out; send the output of kubectl get nodes,pods -A -o json");
        }
        return row.share(Role.LOAD, Double.NaN, 0) / (utilization + 0.01);
    }

    private boolean isTainted(Amounts row) {
        String taints = row.text(Role.TAINTS);
        if (!Column.isAbsent(taints)
                && !taints.equals("[]")
                && !ANY_EFFECT.matcher(taints).find()) {
            throw row.wrong(
                    layout.columns(Role.TAINTS).get(0), "a taint without its effect; print .spec.taints[*].effect");
        }
        return BARRING_TAINT.matcher(taints).find();
    }

    @Override
    public void finish(JobDraft draft) {
        if (isTop) {
            draft.notices()
                    .add(
                            Notice.Code.CAPACITY_ESTIMATED.of(
                                    "kubectl top shows no capacities, so each was estimated, on the low side, from the load and its percentage. Nor does it show cordons or taints. The output of kubectl get nodes,pods -A -o json has both."));
        }
        inventory.finish(draft);
    }
}
