package dev.allot.importer.table;

import static dev.allot.problem.Text.quote;

import dev.allot.commitment.Commitment;
import dev.allot.dispatch.Horizon;
import dev.allot.document.constraints.CommitmentFormat;
import dev.allot.document.constraints.ConstraintFormats;
import dev.allot.document.constraints.ReservesFormat;
import dev.allot.document.constraints.StorageFormat;
import dev.allot.document.draft.AgentCollector;
import dev.allot.document.field.Fields;
import dev.allot.importer.file.CommitmentOptions;
import dev.allot.importer.file.ImportOptions;
import dev.allot.problem.Agent;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Quadratic;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A generator's rules for being switched on and off. */
final class GeneratorCommitment {
    private record StartKind(Role time, Role cost, Role heat) {}

    private static final List<StartKind> STARTS = List.of(
            new StartKind(Role.HOT_TIME, Role.HOT_COST, Role.HOT_HEAT),
            new StartKind(Role.WARM_TIME, Role.WARM_COST, Role.WARM_HEAT),
            new StartKind(Role.COLD_TIME, Role.COLD_COST, Role.COLD_HEAT));

    private final Layout layout;
    private final boolean isAsked;
    private final double minutes;

    GeneratorCommitment(Layout layout, ImportOptions options) {
        this.layout = layout;
        isAsked = options.isOn(CommitmentOptions.COMMITMENT.name());
        minutes = Objects.requireNonNullElse(options.periodMinutes(), Horizon.DEFAULT_MINUTES);
    }

    /** The agent and its fields, with a commitment if its row has one. {@code size} is what a fraction is of. */
    void add(Agent agent, Fields fields, Amounts row, double size, AgentCollector agents) {
        Fields all = fields.with(ReservesFormat.HOLDS, row.isSet(Role.HOLDS_RESERVE) ? true : null);
        if (layout.has(Role.COMMITTABLE)
                ? !row.isSet(Role.COMMITTABLE)
                : !isAsked || fields.has(StorageFormat.STORAGE)) {
            agents.add(agent, ConstraintFormats.checked(all));
            return;
        }
        Fields rules = state(row)
                .with(CommitmentFormat.MIN_UP, periods(row, Role.MIN_UP))
                .with(CommitmentFormat.MIN_DOWN, periods(row, Role.MIN_DOWN))
                .with(CommitmentFormat.MUST_RUN, row.isSet(Role.MUST_RUN) ? true : null)
                .with(CommitmentFormat.START_COSTS, startCosts(agent.id(), row))
                .with(CommitmentFormat.STOP_COST, number(row, Role.STOP_COST))
                .with(CommitmentFormat.START_LIMIT, limit(row, Role.START_LIMIT, size, agent))
                .with(CommitmentFormat.STOP_LIMIT, limit(row, Role.STOP_LIMIT, size, agent));
        agents.add(
                withStandby(agent, number(row, Role.STANDBY_COST)),
                ConstraintFormats.checked(all.with(CommitmentFormat.COMMITMENT, rules)));
    }

    private static double number(Amounts row, Role field) {
        return Column.isAbsent(row.text(field)) ? 0 : row.plain(field, 0);
    }

    private static Agent withStandby(Agent agent, double standby) {
        if (standby == 0) {
            return agent;
        }
        if (!(agent.cost() instanceof Quadratic cost)) {
            throw InvalidInputException.wrong(
                    "", quote(agent.id()) + " has a stand-by cost beside a cost curve; add it to the curve");
        }
        return new Agent(agent.id(), agent.min(), agent.max(), new Quadratic(cost.a(), cost.b(), cost.c() + standby));
    }

    /** PyPSA's units have been on for one period, unless they say otherwise. */
    private Fields state(Amounts row) {
        Long up = periods(row, Role.UP_BEFORE);
        Long down = periods(row, Role.DOWN_BEFORE);
        up = up == null && layout.dialect.isPypsa() ? Long.valueOf(1) : up;
        Boolean on = !row.isBlank(Role.ON_BEFORE)
                ? Boolean.valueOf(row.isSet(Role.ON_BEFORE))
                : up == null ? null : Boolean.valueOf(up > 0);
        Long since = Boolean.TRUE.equals(on) ? up : down;
        return Fields.of(CommitmentFormat.ON, on)
                .with(CommitmentFormat.SINCE, since == null || since == 0 ? null : since);
    }

    /** A time is in hours unless its header says otherwise, and PyPSA's are in periods. It is rounded up. */
    private @Nullable Long periods(Amounts row, Role field) {
        Column column = layout.column(field);
        if (column == null || Column.isAbsent(row.text(field))) {
            return null;
        }
        String header = column.heading.text().toLowerCase(Locale.ROOT);
        double each = layout.dialect.isPypsa() || header.contains("period")
                ? minutes
                : header.matches(".*([(\\[]min[)\\]]|minutes).*")
                        ? 1
                        : header.matches(".*(\\bdays?\\b|[(\\[]d[)\\]]).*") ? 1440 : 60;
        double time = row.plain(field, 0);
        if (time < 0) {
            throw row.wrong(column, "below 0; give a length of time");
        }
        return (long) Math.min(Commitment.FOR_EVER, Math.ceil(time * each / minutes - 1e-9));
    }

    private @Nullable Double limit(Amounts row, Role field, double size, Agent agent) {
        if (Column.isAbsent(row.text(field))) {
            return null;
        }
        double limit = layout.dialect.isPypsa()
                ? Amounts.product(row.plain(field, 1), size, 1)
                : row.share(field, size, Double.NaN);
        if (agent.min() < 0 && limit < -agent.min()) {
            throw InvalidInputException.wrong(
                    "",
                    quote(agent.id())
                            + " is a consumer with a start or stop limit, which is not supported; remove the limit");
        }
        return limit;
    }

    /** Each kind of start costs the plain start cost, its own, and the fuel for its heat. Of two after the same time, the colder holds. */
    private @Nullable List<Commitment.StartCost> startCosts(String id, Amounts row) {
        double plain = number(row, Role.START_COST);
        NavigableMap<Long, Double> byTime = new TreeMap<>();
        for (StartKind kind : STARTS) {
            if (!Column.isAbsent(row.text(kind.cost)) || !Column.isAbsent(row.text(kind.heat))) {
                Long after = periods(row, kind.time);
                double heat = number(row, kind.heat);
                if ((after == null && !byTime.isEmpty()) || (heat != 0 && row.isBlank(Role.FUEL_PRICE))) {
                    throw InvalidInputException.wrong(
                            "",
                            quote(id)
                                    + " has several kinds of start, so each needs its start time, and a start heat needs a fuel price; add those columns");
                }
                byTime.tailMap(after == null ? 0 : after, true).clear();
                byTime.put(
                        after == null ? 0 : after,
                        plain
                                + number(row, kind.cost)
                                + (heat == 0 ? 0 : Amounts.product(heat, row.plain(Role.FUEL_PRICE, 0), 1)));
            }
        }
        if (byTime.isEmpty() && plain != 0) {
            byTime.put(0L, plain);
        }
        return byTime.isEmpty()
                ? null
                : byTime.entrySet().stream()
                        .map(start -> new Commitment.StartCost(start.getKey(), start.getValue()))
                        .toList();
    }
}
