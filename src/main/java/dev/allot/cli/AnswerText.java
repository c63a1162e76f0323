package dev.allot.cli;

import dev.allot.cli.Terminal.Column;
import dev.allot.commitment.Reserves;
import dev.allot.document.result.Outline;
import dev.allot.document.result.ResultTable;
import dev.allot.document.result.ResultView;
import dev.allot.problem.Model;
import dev.allot.problem.Text;
import dev.allot.problem.Utilization;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An answer as tables for people. CSV and JSON have every digit. */
final class AnswerText {
    private static final int MOST_SCHEDULED = 8;
    private static final int COST_DIGITS = 9;
    private static final double BINDING = 1 - 1e-6;

    private final Model model;
    private final ResultView result;
    private final ResultTable agents;

    AnswerText(Model model, ResultView result, ResultTable agents) {
        this.model = model;
        this.result = result;
        this.agents = agents;
    }

    void write(Writer out) throws IOException {
        double[] prices = (double[]) agents.value("prices");
        if (prices != null) {
            out.write("The first period, with each agent's cost over all " + prices.length + ":\n");
        }
        writeAgents(out);
        if (prices != null) {
            writePeriods(prices, out);
        }
        Optional<ResultTable> lines = agents.table("lines");
        if (lines.isPresent()) {
            writeGrid(lines.get(), agents.table("buses").orElseThrow(), out);
        }
        out.write("\n" + summary() + "\n");
        out.flush();
    }

    private static double number(ResultTable table, String column, int row) {
        return table.cell(column, row) instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    private Column text(String heading, String column) {
        return Column.ofText(heading, i -> Objects.toString(agents.cell(column, i), ""));
    }

    private Column numbers(String heading, String column) {
        return Column.ofNumbers(heading, agents.rows(), i -> number(agents, column, i));
    }

    private void writeAgents(Writer out) throws IOException {
        String kind = Outline.kindOf(model);
        List<Column> columns = new ArrayList<>(List.of(
                text("agent", "id"), text("parent", "parent"), text("bus", "bus"), numbers("share", "allocation")));
        if (kind.equals("servers")) {
            columns.add(new Column(
                    "utilization",
                    true,
                    i -> model.agents().cost(i) instanceof Utilization
                            ? String.format(Locale.ROOT, "%.1f%%", 100 * number(agents, "marginalCost", i))
                            : ""));
        } else if (kind.equals("units")) {
            columns.addAll(List.of(numbers("cost", "cost"), numbers("marginal cost", "marginalCost")));
        }
        // Columns of numbers that other constraints report. Those with a value for each period are left to CSV.
        agents.columns().stream()
                .filter(column -> !Set.of("allocation", "cost", "marginalCost").contains(column))
                .filter(column ->
                        IntStream.range(0, agents.rows()).anyMatch(i -> agents.cell(column, i) instanceof Number))
                .forEach(column -> columns.add(numbers(column, column)));
        columns.add(
                kind.equals("tenants")
                        ? text("limited by", "limitedBy")
                        : Column.ofText(
                                "at",
                                i -> Objects.toString(
                                        agents.cell("atBound", i),
                                        Boolean.TRUE.equals(agents.cell("atKink", i)) ? "kink" : "")));
        Terminal.write(columns, agents.rows(), out);
    }

    private void writePeriods(double[] prices, Writer out) throws IOException {
        List<Column> columns = new ArrayList<>(List.of(
                Column.ofNumbers("period", prices.length, t -> t + 1),
                Column.ofText(
                        "time",
                        t -> agents.value("times") instanceof List<?> times
                                ? times.get(t).toString()
                                : ""),
                Column.ofNumbers("price", prices.length, t -> prices[t])));
        boolean areFew = agents.rows() <= MOST_SCHEDULED;
        for (int i = 0; i < agents.rows() && areFew; i++) {
            double[] schedule = (double[]) Objects.requireNonNull(agents.cell("schedule", i));
            columns.add(Column.ofNumbers(model.agents().id(i), prices.length, t -> schedule[t]));
        }
        if (agents.columns().contains("on")) {
            columns.add(Column.ofNumbers("units on", prices.length, t -> (double) IntStream.range(0, agents.rows())
                    .filter(i -> agents.cell("on", i) instanceof boolean[] on && on[t])
                    .count()));
        }
        if (agents.value(Reserves.PRICES) instanceof double[] reservePrices) {
            columns.add(Column.ofNumbers("reserve price", prices.length, t -> reservePrices[t]));
        }
        out.write(areFew ? "\n" : "\n--format csv has each agent's share in each period.\n");
        Terminal.write(columns, prices.length, out);
    }

    private static void writeGrid(ResultTable lines, ResultTable buses, Writer out) throws IOException {
        int[] binding = IntStream.range(0, lines.rows())
                .filter(k -> number(lines, "loading", k) >= BINDING)
                .toArray();
        out.write("\n");
        if (binding.length > 0) {
            Terminal.write(
                    List.of(
                            Column.ofText("line at its limit", k -> String.valueOf(lines.cell("id", binding[k]))),
                            Column.ofNumbers("flow", binding.length, k -> number(lines, "flow", binding[k])),
                            Column.ofNumbers("price", binding.length, k -> number(lines, "price", binding[k]))),
                    binding.length,
                    out);
        }
        DoubleSummaryStatistics prices = IntStream.range(0, buses.rows())
                .mapToDouble(k -> number(buses, "price", k))
                .summaryStatistics();
        out.write((binding.length == 0 ? "No line is at its limit. " : "") + "Bus prices are from "
                + Terminal.number(prices.getMin(), 6) + " to " + Terminal.number(prices.getMax(), 6) + ".\n");
    }

    private String summary() {
        if (agents.value("unused") instanceof Map<?, ?> unused) {
            return "unused: "
                    + unused.entrySet().stream()
                            .map(left -> Text.quote(String.valueOf(left.getKey())) + " "
                                    + Text.show(((Number) left.getValue()).doubleValue()))
                            .collect(Collectors.joining(", "));
        }
        return "total " + Text.show(result.total())
                + (result.leftOver() == 0 ? "" : " (" + Text.show(result.leftOver()) + " left over)")
                + ", cost " + Terminal.number(result.cost(), COST_DIGITS) + ", price "
                + Terminal.number(result.price(), 7) + ": "
                + (result.gap() == 0
                        ? "optimal"
                        : "within " + Terminal.number(result.gap(), 2) + " of the optimum, relatively");
    }
}
