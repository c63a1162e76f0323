package dev.allot.importer.pypsa;

import dev.allot.dispatch.Series;
import dev.allot.document.constraints.CommitmentFormat;
import dev.allot.document.constraints.ConstraintFormats;
import dev.allot.document.constraints.GridFormat;
import dev.allot.document.constraints.RampsFormat;
import dev.allot.document.constraints.SeriesFormat;
import dev.allot.document.constraints.StorageFormat;
import dev.allot.document.draft.AgentCollector;
import dev.allot.document.field.Field;
import dev.allot.document.field.Fields;
import dev.allot.document.field.InputLimits;
import dev.allot.problem.Agent;
import dev.allot.problem.Faults;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/** A network's generators and storage units as agents. */
final class PypsaUnits {
    private final Export export;
    private final AgentCollector agents;
    private final Set<String> generators = new HashSet<>();

    PypsaUnits(Export export, InputLimits limits, Faults faults) {
        this.export = export;
        agents = new AgentCollector(limits);
        export.components("generators").forEach(unit -> unit.read(faults, this::addGenerator));
        export.components("storage_units").forEach(unit -> unit.read(faults, this::addStore));
    }

    AgentCollector agents() {
        return agents;
    }

    private void addGenerator(Export.Component unit) {
        double sign = unit.number("sign", 1);
        new Faults()
                .check("sign", sign, sign != 0, "1 for a producer or -1 for a consumer")
                .throwIfAny();
        boolean switches = unit.number("committable", 0) != 0;
        Offer offer = Offer.of(unit, 0, sign, switches ? unit.number("stand_by_cost", 0) : 0);
        double size = Math.abs(sign) * unit.number("p_nom", 0);
        Double up = Field.unlessEndless(size * unit.number("ramp_limit_up", Double.NaN));
        Double down = Field.unlessEndless(size * unit.number("ramp_limit_down", Double.NaN));
        long upBefore = (long) unit.number("up_time_before", 1);
        Double previous =
                upBefore == 0 ? Double.valueOf(0) : Field.unlessEndless(sign * unit.number("p_init", Double.NaN));
        Fields fields = SeriesFormat.fieldsOf(offer.series())
                .with(GridFormat.BUS, unit.text("bus"))
                .with(RampsFormat.PREVIOUS, previous)
                .with(RampsFormat.UP, sign > 0 ? up : down)
                .with(RampsFormat.DOWN, sign > 0 ? down : up);
        generators.add(unit.id());
        agents.add(
                new Agent(unit.id(), offer.min(), offer.max(), offer.cost()),
                ConstraintFormats.checked(fields.with(
                        CommitmentFormat.COMMITMENT, switches ? commitment(unit, upBefore, size, sign) : null)));
    }

    private static Fields commitment(Export.Component unit, long upBefore, double size, double sign) {
        double start = unit.number("ramp_limit_start_up", Double.NaN);
        double stop = unit.number("ramp_limit_shut_down", Double.NaN);
        if (sign < 0 && (start < 1 || stop < 1)) {
            throw Export.refusal("it is a consumer with a start or stop limit");
        }
        if (!Arrays.stream(unit.setPoints()).allMatch(Double::isNaN)) {
            throw Export.refusal("it is committable and has a p_set");
        }
        long since = upBefore > 0 ? upBefore : (long) unit.number("down_time_before", 0);
        return Fields.of(CommitmentFormat.ON, upBefore > 0)
                .with(CommitmentFormat.SINCE, since > 0 ? since : null)
                .with(CommitmentFormat.MIN_UP, (long) unit.number("min_up_time", 0))
                .with(CommitmentFormat.MIN_DOWN, (long) unit.number("min_down_time", 0))
                .with(CommitmentFormat.START_COST, unit.number("start_up_cost", 0))
                .with(CommitmentFormat.STOP_COST, unit.number("shut_down_cost", 0))
                .with(CommitmentFormat.START_LIMIT, Field.unlessEndless(size * start))
                .with(CommitmentFormat.STOP_LIMIT, Field.unlessEndless(size * stop));
    }

    private void addStore(Export.Component unit) {
        Offer offer = Offer.of(unit, -1, 1, 0);
        double[] inflow = unit.values("inflow", 0);
        Series series = Arrays.stream(inflow).allMatch(value -> value == 0)
                ? offer.series()
                : offer.series()
                        .withInflow(IntStream.range(0, export.periods)
                                .mapToDouble(t -> inflow[t % inflow.length])
                                .toArray());
        Fields storage = Fields.of(StorageFormat.CAPACITY, unit.number("p_nom", 0) * unit.number("max_hours", 1))
                .with(StorageFormat.LEVEL, unit.number("state_of_charge_initial", 0))
                .with(StorageFormat.FINAL_LEVEL, 0.0)
                .with(StorageFormat.CHARGE_EFFICIENCY, unit.number("efficiency_store", 1))
                .with(StorageFormat.DISCHARGE_EFFICIENCY, unit.number("efficiency_dispatch", 1))
                .with(StorageFormat.CYCLIC, unit.number("cyclic_state_of_charge", 0) != 0)
                .with(StorageFormat.LOSS, unit.number("standing_loss", 0));
        // Names are unique only within a table.
        agents.add(
                new Agent(
                        generators.contains(unit.id()) ? unit.id() + " (storage unit)" : unit.id(),
                        offer.min(),
                        offer.max(),
                        offer.cost()),
                ConstraintFormats.checked(SeriesFormat.fieldsOf(series)
                        .with(GridFormat.BUS, unit.text("bus"))
                        .with(StorageFormat.STORAGE, storage)));
    }
}
