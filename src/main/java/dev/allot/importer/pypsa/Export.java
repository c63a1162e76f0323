package dev.allot.importer.pypsa;

import static dev.allot.problem.Text.quote;

import dev.allot.dispatch.Horizon;
import dev.allot.document.field.InputLimits;
import dev.allot.importer.workbook.Archive;
import dev.allot.problem.Fault;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The tables of an export. Whatever would change the answer and is not read is refused here, by its name. */
final class Export {
    /** Files that describe a network or its results, and set no limit or cost. */
    private static final Pattern PASSED_OVER = Pattern.compile(
            "(network|carriers|shapes|sub_networks|shunt_impedances)(-.*)?"
                    + "|.*-(p|q|[pq]\\d|q_set|mu_.*|v_ang|v_mag_pu(_set)?|marginal_price|status|start_up|shut_down|state_of_charge|p_dispatch|p_store|spill|loss|e)|generators-efficiency");

    private static final Pattern READ = Pattern.compile(
            "snapshots|buses|loads|generators|storage_units|lines|transformers|links|(line|transformer)_types|loads-p_set|(lines|transformers)-s_max_pu"
                    + "|(generators|storage_units|links)-(p_m(in|ax)_pu|p_set|marginal_cost(_quadratic)?)|storage_units-inflow");

    /** A column that must have its default, or be empty. */
    private record Unsupported(String tables, String column, double allowed, String what) {}

    private static final List<Unsupported> UNSUPPORTED = List.of(
            new Unsupported(".*", ".*_extendable", 0, "extendable capacity"),
            new Unsupported("generators", "e_sum_min", Double.NEGATIVE_INFINITY, "a limit on its energy"),
            new Unsupported("generators", "e_sum_max", Double.POSITIVE_INFINITY, "a limit on its energy"),
            new Unsupported(".*", "maintainable", 0, "maintenance"),
            new Unsupported("links", "efficiency", 1, "losses"),
            new Unsupported("links", "delay\\d*", 0, "a delay"),
            new Unsupported("links|storage_units", "committable", 0, "on/off decisions"),
            new Unsupported("links|storage_units", "ramp_limit_(up|down)", Double.NaN, "a ramp"),
            new Unsupported(
                    "storage_units", "state_of_charge_set|p_(dispatch|store)_set", Double.NaN, "a given level or flow"),
            new Unsupported("storage_units", "spill_cost|marginal_cost_(storage|quadratic)", 0, "a cost of this kind"),
            new Unsupported("storage_units", "sign", 1, "a sign"),
            new Unsupported("transformers", "phase_shift_m(in|ax)", 0, "an adjustable phase shift"),
            new Unsupported("lines|transformers", "v_ang_max", Double.POSITIVE_INFINITY, "a limit on its angle"),
            new Unsupported("lines|transformers", "v_ang_min", Double.NEGATIVE_INFINITY, "a limit on its angle"));

    private final Map<String, Sheet> sheets = new HashMap<>();
    private final boolean isOld;
    final int periods;

    Export(Archive archive, InputLimits limits) throws IOException {
        List<String> files = archive.names().stream()
                .filter(name -> name.endsWith(".csv") && !name.matches("(.*/)?(__macosx/|\\.).*"))
                .toList();
        List<String> folders = files.stream()
                .filter(name -> ("/" + name).endsWith("/buses.csv"))
                .map(name -> name.replaceFirst("buses\\.csv$", ""))
                .toList();
        if (folders.size() != 1) {
            throw InvalidInputException.wrong(
                    "",
                    "this archive is neither a workbook nor one PyPSA network: it has " + folders.size()
                            + " files named buses.csv. Zip the folder that export_to_csv_folder wrote");
        }
        for (String file : files) {
            String name = file.startsWith(folders.get(0))
                    ? file.substring(folders.get(0).length(), file.length() - ".csv".length())
                    : "/";
            if (!name.contains("/")
                    && (name.equals("network") || !PASSED_OVER.matcher(name).matches())) {
                sheets.put(name, Sheet.read(name + ".csv", archive.open(file), limits));
            }
        }
        Sheet network = sheet("network");
        isOld = !network.rows().isEmpty() && network.text(0, "pypsa_version").startsWith("0.");
        periods = Math.max(1, sheet("snapshots").rows().size());
        Horizon.checkSize(periods, "");
        if (sheet("snapshots").columns().containsKey("timestep")
                || (!network.rows().isEmpty() && network.number(0, "_multi_invest", 0) != 0)) {
            throw refusal("the network has investment periods");
        }
        Faults faults = new Faults();
        new TreeMap<>(sheets).forEach((name, sheet) -> faults.attemptOnLine(1, () -> check(name, sheet, faults)));
        faults.throwIfAny();
    }

    static InvalidInputException refusal(String what) {
        return InvalidInputException.wrong(
                "", what + ", which would change the answer and is not supported; remove it from the network");
    }

    private void check(String name, Sheet sheet, Faults faults) {
        String table = name.replaceFirst("-.*", "");
        if (name.equals("network")
                || (table.equals(name) ? sheet.rows() : sheet.columns().keySet()).isEmpty()) {
            return;
        }
        if (!READ.matcher(name).matches() || name.equals("storage_units-marginal_cost_quadratic")) {
            if (name.contains("-")
                    ? IntStream.range(0, sheet.rows().size())
                            .anyMatch(t -> sheet.columns().keySet().stream()
                                    .anyMatch(id -> !sheet.text(t, id).isEmpty()))
                    : !components(name).isEmpty()) {
                throw refusal("the network has " + quote(sheet.name()));
            }
        } else if (!table.equals(name)) {
            Set<String> ids =
                    sheet(table).rows().stream().map(row -> row.get(0)).collect(Collectors.toSet());
            if (sheet.rows().size() != periods
                    || !ids.containsAll(sheet.columns().keySet())) {
                throw InvalidInputException.wrong(
                        "",
                        quote(sheet.name()) + " must have a row for each of the " + periods
                                + " snapshots, and only columns that " + table
                                + ".csv names; export the network again");
            }
        } else {
            sheet.columns().keySet().forEach(column -> faults.attemptOnLine(1, () -> check(name, column)));
        }
    }

    private void check(String table, String column) {
        boolean isFurtherBus = table.equals("links") && column.matches("bus([2-9]|\\d\\d+)");
        Optional<Unsupported> rule = UNSUPPORTED.stream()
                .filter(one -> table.matches(one.tables) && column.matches(one.column))
                .findAny();
        for (Component component : isFurtherBus || rule.isPresent() ? components(table) : List.<Component>of()) {
            if (!component.text(column).isEmpty()
                    && (isFurtherBus || component.number(column, 0) != rule.orElseThrow().allowed)) {
                throw refusal(quote(component.id()) + " in " + table + ".csv has "
                        + rule.map(Unsupported::what).orElse("a further bus") + " (" + quote(column) + ")");
            }
        }
    }

    Sheet sheet(String name) {
        return sheets.getOrDefault(name, Sheet.empty(name + ".csv"));
    }

    /** Those that are active. */
    List<Component> components(String table) {
        return IntStream.range(0, sheet(table).rows().size())
                .mapToObj(row -> new Component(table, row))
                .filter(one -> one.number("active", 1) != 0)
                .toList();
    }

    /** A row of a table, with its series. */
    final class Component {
        private final String table;
        private final int row;

        private Component(String table, int row) {
            this.table = table;
            this.row = row;
        }

        String id() {
            return sheet(table).rows().get(row).get(0);
        }

        String text(String column) {
            return sheet(table).text(row, column);
        }

        double number(String column, double otherwise) {
            return sheet(table).number(row, column, otherwise);
        }

        /** A column's value in each period; only one if it has no series. */
        double[] values(String column, double otherwise) {
            Sheet series = sheet(table + "-" + column);

            return series.columns().containsKey(id())
                    ? IntStream.range(0, periods)
                            .mapToDouble(t -> {
                                double value = series.number(t, id(), Double.NaN);
                                if (Double.isNaN(value) && !Double.isNaN(otherwise)) {
                                    throw InvalidInputException.wrong(
                                            "",
                                            "row " + (t + 2) + " of " + quote(series.name())
                                                    + " has no value for it; fill the gap");
                                }
                                return value;
                            })
                            .toArray()
                    : new double[] {number(column, otherwise)};
        }

        /** The output that it is held at, or NaN. Before version 1, PyPSA did not optimize by that column. */
        double[] setPoints() {
            return isOld ? new double[] {Double.NaN} : values("p_set", Double.NaN);
        }

        /** Runs a reader, and names this component in a refusal. */
        void read(Faults faults, Consumer<Component> reader) {
            try {
                reader.accept(this);
            } catch (InvalidInputException refusal) {
                faults.adopt(
                        refusal,
                        fault -> Fault.onLine(row + 2, "in " + table + ".csv, " + quote(id()) + ": " + fault.detail()));
            }
        }
    }
}
