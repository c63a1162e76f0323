package dev.allot.importer.pypsa;

import static dev.allot.problem.Text.quote;

import dev.allot.dispatch.LineLimits;
import dev.allot.dispatch.PeriodValues;
import dev.allot.document.constraints.GridFormat;
import dev.allot.document.constraints.LinksFormat;
import dev.allot.document.field.Fields;
import dev.allot.document.field.InputLimits;
import dev.allot.grid.Bus;
import dev.allot.grid.Grid;
import dev.allot.grid.Line;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import dev.allot.transmission.Link;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A network's buses with their loads, its lines and transformers, and its links. */
final class PypsaGrid {
    private final Export export;
    private final InputLimits limits;
    private final Map<String, Export.Component> buses = new LinkedHashMap<>();
    private final Map<String, double[]> loads = new HashMap<>();
    private final List<Line> lines = new ArrayList<>();
    private final Set<String> lineIds = new HashSet<>();
    private final List<Link> links = new ArrayList<>();

    /** A type's figures by their names. */
    private final Map<String, ToDoubleFunction<String>> types = new HashMap<>();

    PypsaGrid(Export export, InputLimits limits, Faults faults) throws IOException {
        this.export = export;
        this.limits = limits;
        for (String table : List.of("line_types", "transformer_types")) {
            try (InputStream standard = PypsaGrid.class.getResourceAsStream(table + ".csv")) {
                for (Sheet sheet : List.of(Sheet.read(table, standard, limits), export.sheet(table))) {
                    IntStream.range(0, sheet.rows().size())
                            .forEach(row -> types.put(
                                    table + sheet.rows().get(row).get(0), column -> sheet.number(row, column, 0)));
                }
            }
        }
        export.components("buses")
                .forEach(bus -> bus.read(faults, one -> {
                    if (buses.put(one.id(), one) != null) {
                        throw InvalidInputException.wrong("", "this name is used twice; give each bus its own");
                    }
                }));
        export.components("loads").forEach(load -> load.read(faults, this::addLoad));
        export.components("lines").forEach(line -> line.read(faults, this::addLine));
        export.components("transformers").forEach(transformer -> transformer.read(faults, this::addTransformer));
        export.components("links").forEach(link -> link.read(faults, this::addLink));
    }

    /** As the parts of a job's grid. */
    Fields fields() {
        boolean isPlaced = buses.values().stream().anyMatch(bus -> bus.number("x", 0) != 0 || bus.number("y", 0) != 0);
        List<Bus> all = buses.values().stream()
                .map(bus -> new Bus(
                        bus.id(),
                        0,
                        loads.getOrDefault(bus.id(), new double[0]),
                        isPlaced ? bus.number("x", 0) : Double.NaN,
                        isPlaced ? bus.number("y", 0) : Double.NaN))
                .toList();
        return Fields.of(GridFormat.BUILT, new Grid(all, lines, limits.memory()))
                .with(LinksFormat.LINKS, links);
    }

    private Export.Component bus(Export.Component component, String column) {
        Export.Component bus = buses.get(component.text(column));
        if (bus == null) {
            throw InvalidInputException.wrong(
                    "", "its " + column + " " + quote(component.text(column)) + " is not in buses.csv; correct it");
        }
        return bus;
    }

    private void addLoad(Export.Component load) {
        limits.memory().accept(PeriodValues.VALUE_BYTES * export.periods);
        double[] sums = loads.computeIfAbsent(bus(load, "bus").id(), first -> new double[export.periods]);
        double[] values = load.values("p_set", 0);
        double sign = -load.number("sign", -1);
        Arrays.setAll(sums, t -> sums[t] + sign * values[t % values.length]);
    }

    private ToDoubleFunction<String> type(Export.Component branch, String table) {
        ToDoubleFunction<String> type = types.get(table + branch.text("type"));
        if (type == null) {
            throw InvalidInputException.wrong(
                    "",
                    "its type " + quote(branch.text("type")) + " is neither a standard one nor in " + table
                            + ".csv; add it there");
        }
        return type;
    }

    private void addLine(Export.Component line) {
        Export.Component bus = bus(line, "bus0");
        boolean isDirect = bus.text("carrier").equals("DC");
        if (isDirect && !line.text("type").isEmpty()) {
            throw Export.refusal("it is a line with a type between DC buses");
        }
        double ohms = line.text("type").isEmpty()
                ? line.number(isDirect ? "r" : "x", 0)
                : type(line, "line_types").applyAsDouble("x_per_length")
                        * line.number("length", 0)
                        / line.number("num_parallel", 1);
        lineIds.add(line.id());
        addBranch(line, line.id(), Math.pow(bus.number("v_nom", 1), 2), ohms, line.number("s_nom", 0), 0);
    }

    private void addTransformer(Export.Component transformer) {
        String id = lineIds.contains(transformer.id()) ? transformer.id() + " (transformer)" : transformer.id();
        if (transformer.text("type").isEmpty()) {
            double size = transformer.number("s_nom", 0);
            addBranch(
                    transformer,
                    id,
                    size,
                    transformer.number("x", 0) * transformer.number("tap_ratio", 1),
                    size,
                    transformer.number("phase_shift", 0));
            return;
        }
        ToDoubleFunction<String> type = type(transformer, "transformer_types");
        double x = Math.sqrt(Math.pow(type.applyAsDouble("vsc"), 2) - Math.pow(type.applyAsDouble("vscr"), 2))
                / 100
                / transformer.number("num_parallel", 1);
        double tap = 1
                + (transformer.number("tap_position", 0) - type.applyAsDouble("tap_neutral"))
                        * type.applyAsDouble("tap_step")
                        / 100;
        addBranch(
                transformer,
                id,
                type.applyAsDouble("s_nom"),
                x * tap,
                type.applyAsDouble("s_nom"),
                type.applyAsDouble("phase_shift"));
    }

    private void addBranch(
            Export.Component branch, String id, double base, double reactance, double size, double shift) {
        if (reactance == 0) {
            throw InvalidInputException.wrong(
                    "", "it has no reactance, so its flow is not determined; give it an x, or join its buses");
        }
        limits.memory().accept(LineLimits.ELEMENT_BYTES);
        double[] most = Arrays.stream(branch.values("s_max_pu", 1))
                .map(part -> part == 0 ? 0 : part * size)
                .toArray();
        lines.add(new Line(
                        id,
                        bus(branch, "bus0").id(),
                        bus(branch, "bus1").id(),
                        base / reactance,
                        shift,
                        0.0 - most[0],
                        most[0])
                .withLimits(Offer.listed(most)));
    }

    private void addLink(Export.Component link) {
        Offer offer = Offer.of(link, 0, 1, 0);
        links.add(new Link(
                link.id(),
                bus(link, "bus0").id(),
                bus(link, "bus1").id(),
                offer.min(),
                offer.max(),
                offer.cost(),
                offer.series()));
    }
}
