package dev.allot.importer.matpower;

import static dev.allot.importer.matpower.MatpowerColumns.BR_STATUS;
import static dev.allot.importer.matpower.MatpowerColumns.BUS_I;
import static dev.allot.importer.matpower.MatpowerColumns.BUS_TYPE;
import static dev.allot.importer.matpower.MatpowerColumns.F_BUS;
import static dev.allot.importer.matpower.MatpowerColumns.GEN_BUS;
import static dev.allot.importer.matpower.MatpowerColumns.GEN_STATUS;
import static dev.allot.importer.matpower.MatpowerColumns.GS;
import static dev.allot.importer.matpower.MatpowerColumns.NCOST;
import static dev.allot.importer.matpower.MatpowerColumns.PD;
import static dev.allot.importer.matpower.MatpowerColumns.PMAX;
import static dev.allot.importer.matpower.MatpowerColumns.PMIN;
import static dev.allot.importer.matpower.MatpowerColumns.RAMP_30;
import static dev.allot.importer.matpower.MatpowerColumns.RAMP_AGC;
import static dev.allot.importer.matpower.MatpowerColumns.T_BUS;
import static dev.allot.problem.Text.show;

import dev.allot.document.constraints.CommitmentFormat;
import dev.allot.document.constraints.ConstraintFormats;
import dev.allot.document.constraints.GridFormat;
import dev.allot.document.draft.AgentCollector;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.draft.Reading;
import dev.allot.document.field.Fields;
import dev.allot.document.field.InputLimits;
import dev.allot.grid.Bus;
import dev.allot.grid.Grid;
import dev.allot.importer.file.CommitmentOptions;
import dev.allot.importer.file.FileFormat;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.OutageOptions;
import dev.allot.importer.file.TextFile;
import dev.allot.importer.matpower.MatpowerTable.Row;
import dev.allot.network.Parts;
import dev.allot.problem.Agent;
import dev.allot.problem.Doubles;
import dev.allot.problem.Fault;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import dev.allot.problem.Sum;
import dev.allot.problem.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a dispatch of a MATPOWER case: its in-service units share the load of the buses that are not isolated. */
final class MatpowerCase {
    private static final int ISOLATED = 4;

    /** Fields that cannot affect a dispatch. */
    private static final Set<String> DESCRIPTIVE =
            Set.of("version", "baseMVA", "bus_name", "gen_name", "branch_name", "gentype", "genfuel", "areas");

    private final MatpowerData data;
    private final JobDraft draft = new JobDraft();
    private final Faults faults = new Faults();
    private final Map<Double, Integer> connectedBuses = new HashMap<>();
    private final Map<Double, Bus> loads = new LinkedHashMap<>();
    private final List<String> unitBuses = new ArrayList<>();
    private final Set<Double> buses = new HashSet<>();

    private MatpowerCase(MatpowerData data) {
        this.data = data;
    }

    static JobDraft read(TextFile file, ImportOptions options, InputLimits limits) {
        boolean keepsLines = options.isOn(MatpowerGrid.LINES.name()) || OutageOptions.areAskedFor(options);
        MatpowerGrid.LineModel model = options.choice(
                MatpowerGrid.LINE_MODEL.name(), MatpowerGrid.LineModel.values(), MatpowerGrid.LineModel.MATPOWER);
        MatpowerScript script = new MatpowerScript(file, limits, keepsLines);
        MatpowerCase reader = new MatpowerCase(script.read());
        JobDraft draft = reader.draft;
        draft.set(JobDraft.NAME, script.caseName());
        draft.set(FileFormat.WATTS, 1e6);
        draft.set(JobDraft.READING, Reading.of("generators"));
        draft.notices().addAll(reader.data.notices());
        reader.readBuses();
        reader.readUnits(limits, options.isSchedule(), options.isOn(CommitmentOptions.COMMITMENT.name()));
        if (keepsLines) {
            reader.keepLines(model, OutageOptions.areAskedFor(options), limits);
        } else {
            reader.pool(model, limits);
        }
        reader.warnOfExtensions();
        return draft;
    }

    private void keepLines(MatpowerGrid.LineModel model, boolean withRatings, InputLimits limits) {
        // The grid has the loads; a second sum of them could differ in the last bit.
        draft.set(JobDraft.TOTAL, null);
        draft.set(
                GridFormat.GRID,
                Fields.of(
                        GridFormat.BUILT,
                        MatpowerGrid.read(data, loads, buses, model, withRatings, limits, draft.notices())));
        IntStream.range(0, unitBuses.size())
                .forEach(i -> draft.changeAgent(i, unit -> unit.with(GridFormat.BUS, unitBuses.get(i))));
        draft.notices()
                .add(
                        0,
                        Notice.Code.DC_MODEL.of("The flows are those of the DC model: losses"
                                + (draft.agentsWith(List.of(CommitmentFormat.COMMITMENT))
                                                .findAny()
                                                .isPresent()
                                        ? " and reactive power"
                                        : ", reactive power and start-up costs")
                                + " are ignored."));
    }

    private void pool(MatpowerGrid.LineModel model, InputLimits limits) {
        warnOfIslands();
        Grid grid = gridIfReadable(model, limits);
        draft.set(JobDraft.REVIEW, job -> draft.notices().add(0, PooledFlows.check(job, grid, unitBuses)));
    }

    private @Nullable Grid gridIfReadable(MatpowerGrid.LineModel model, InputLimits limits) {
        try {
            return MatpowerGrid.read(data, loads, buses, model, false, limits, new ArrayList<>());
        } catch (InvalidInputException unreadable) {
            return null;
        }
    }

    private void readBuses() {
        Sum demand = new Sum();
        for (Row bus : table("bus", GS, "add it").rows()) {
            double type = bus.get(BUS_TYPE);
            if (!buses.add(bus.get(BUS_I))) {
                fault(bus, "bus " + show(bus.get(BUS_I)) + " is listed twice; give each bus its own number");
            } else if (!(type >= 1 && type <= ISOLATED && type == (int) type)) {
                fault(bus, "the bus type is " + show(type) + "; it must be 1, 2, 3 or 4");
            } else if (type != ISOLATED) {
                if (!Faults.isUsable(bus.get(PD)) || !Faults.isUsable(bus.get(GS))) {
                    fault(
                            bus,
                            "Pd is " + show(bus.get(PD)) + " and Gs is " + show(bus.get(GS))
                                    + "; both must be finite numbers");
                } else {
                    loads.put(
                            bus.get(BUS_I),
                            new Bus(
                                    show(bus.get(BUS_I)),
                                    Doubles.clip(
                                            bus.get(PD) + bus.get(GS), -Faults.LARGEST_NUMBER, Faults.LARGEST_NUMBER)));
                }
                connectedBuses.put(bus.get(BUS_I), connectedBuses.size());
                demand.add(bus.get(PD));
                demand.add(bus.get(GS));
            }
        }
        faults.throwIfAny();
        draft.set(JobDraft.TOTAL, demand.value());
        if (connectedBuses.size() < buses.size()) {
            draft.notices()
                    .add(Notice.Code.BUSES_LEFT_OUT.of("Isolated buses were left out with their load and units: "
                            + (buses.size() - connectedBuses.size()) + " of " + buses.size() + "."));
        }
    }

    private void readUnits(InputLimits limits, boolean isSchedule, boolean commits) {
        MatpowerTable table = table("gen", PMIN, "add it");
        List<Row> units = table.rows();
        List<Row> costRows = costRows(units.size());
        MatpowerTable costTable = table("gencost", NCOST, "add it");
        if (commits
                && (table.isStale(MatpowerColumns.PG)
                        || costTable.isStale(MatpowerColumns.STARTUP)
                        || costTable.isStale(MatpowerColumns.SHUTDOWN))) {
            throw InvalidInputException.wrongOnLine(
                    table.line(),
                    "the file's code changes Pg or the start and stop costs; run it, and save the result with savecase");
        }
        MatpowerCosts costs = new MatpowerCosts();
        AgentCollector agents = new AgentCollector(limits);
        List<String> leftOut = new ArrayList<>();
        for (int k = 0; k < units.size(); k++) {
            Row unit = units.get(k);
            Row cost = costRows.get(k);
            String id = "gen" + (k + 1);
            if (!isDispatched(unit, id)) {
                leftOut.add(id);
                continue;
            }
            try {
                agents.add(
                        new Agent(
                                id,
                                unit.get(PMIN),
                                unit.get(PMAX),
                                costs.read(cost, id, unit.get(PMIN), unit.get(PMAX))),
                        commits && unit.get(PMAX) > 0 ? commitment(unit, cost) : Fields.NONE);
                unitBuses.add(
                        Objects.requireNonNull(loads.get(unit.get(GEN_BUS))).id());
            } catch (InvalidInputException refusal) {
                faults.adopt(
                        refusal,
                        fault -> Fault.onLine(
                                (Set.of("/min", "/max").contains(fault.pointer()) ? unit : cost).line(),
                                id + ": " + fault.detail()));
            }
        }
        faults.throwIfAny();
        if (agents.size() == 0) {
            throw InvalidInputException.wrongOnLine(
                    table.line(), "no unit is in service on a connected bus; set a status in column 8 to 1");
        }
        if (!leftOut.isEmpty()) {
            draft.notices()
                    .add(Notice.Code.UNITS_LEFT_OUT.of(
                            "Units out of service or on isolated buses were left out: " + Text.someOf(leftOut, 5) + ".",
                            leftOut));
        }
        if (isSchedule
                && table.width() >= RAMP_30
                && units.stream()
                        .anyMatch(unit ->
                                IntStream.rangeClosed(RAMP_AGC, RAMP_30).anyMatch(column -> unit.get(column) > 0))) {
            draft.notices()
                    .add(
                            Notice.Code.DATA_IGNORED.of(
                                    "The case's ramp rates were ignored. Give rampUp and rampDown in a JSON job; the job's request is one to start from."));
        }
        draft.notices().addAll(costs.notices());
        draft.setAgents(agents);
    }

    /** A unit with an output in the case is on before the first period. */
    private static Fields commitment(Row unit, Row cost) {
        return ConstraintFormats.checked(Fields.of(
                CommitmentFormat.COMMITMENT,
                Fields.of(CommitmentFormat.ON, unit.get(MatpowerColumns.PG) != 0)
                        .with(CommitmentFormat.START_COST, cost.get(MatpowerColumns.STARTUP))
                        .with(CommitmentFormat.STOP_COST, cost.get(MatpowerColumns.SHUTDOWN))));
    }

    private boolean isDispatched(Row unit, String id) {
        if (Double.isNaN(unit.get(GEN_STATUS))) {
            fault(unit, id + " has the status NaN; use 1 for in service and 0 for out");
        } else if (unit.get(GEN_STATUS) > 0 && !buses.contains(unit.get(GEN_BUS))) {
            fault(
                    unit,
                    id + " is on bus " + show(unit.get(GEN_BUS))
                            + ", which is not in the bus table; correct the number");
        }
        return unit.get(GEN_STATUS) > 0 && connectedBuses.containsKey(unit.get(GEN_BUS));
    }

    private List<Row> costRows(int units) {
        MatpowerTable table =
                table("gencost", NCOST, "without costs there is nothing to minimize, so add a cost row for each unit");
        int rows = table.rows().size();
        if (rows == 2 * units) {
            draft.notices()
                    .add(Notice.Code.DATA_IGNORED.of(
                            "The second block of gencost, the costs of reactive power, was ignored."));
        } else if (rows != units) {
            throw InvalidInputException.wrongOnLine(
                    table.line(),
                    "gencost has " + rows + " rows for " + units
                            + " units; give one for each unit, or two with reactive costs");
        }
        return table.rows();
    }

    private void warnOfIslands() {
        MatpowerTable branches = data.table("branch");
        if (branches == null || (branches.width() < T_BUS && !branches.rows().isEmpty())) {
            draft.notices()
                    .add(Notice.Code.ISLANDS_UNCHECKED.of(
                            "The branch table is missing or was not read, so the grid was not checked for islands."));
            return;
        }
        Parts islands = new Parts(connectedBuses.size());
        for (Row branch : branches.rows()) {
            Integer from = connectedBuses.get(branch.get(F_BUS));
            Integer to = connectedBuses.get(branch.get(T_BUS));
            if (from != null && to != null && (branches.width() < BR_STATUS || branch.get(BR_STATUS) != 0)) {
                islands.join(from, to);
            }
        }
        if (islands.count() > 1) {
            draft.notices()
                    .add(Notice.Code.ISLANDS_POOLED.of("The grid has " + islands.count()
                            + " islands, which were pooled: the dispatch may have one serve the load of another."));
        }
    }

    private void warnOfExtensions() {
        List<String> ignored = data.otherFields().stream()
                .filter(field -> !DESCRIPTIVE.contains(field))
                .map(Text::quote)
                .toList();
        if (!ignored.isEmpty()) {
            draft.notices()
                    .add(Notice.Code.DATA_IGNORED.of(
                            "These parts of the case were skipped, and whatever units, limits or costs they hold: "
                                    + Text.someOf(ignored, 30) + "."));
        }
    }

    private MatpowerTable table(String name, int columns, String mend) {
        MatpowerTable table = data.table(name);
        if (table == null || table.rows().isEmpty()) {
            throw InvalidInputException.wrongOnLine(
                    table == null ? 1 : table.line(), "the case has no " + name + " table (mpc." + name + "); " + mend);
        }
        if (table.width() < columns) {
            throw InvalidInputException.wrongOnLine(
                    table.rows().get(0).line(),
                    "the " + name + " table has " + table.width() + " columns; it needs at least " + columns);
        }
        return table;
    }

    private void fault(Row row, String detail) {
        faults.add(Fault.onLine(row.line(), detail));
    }
}
