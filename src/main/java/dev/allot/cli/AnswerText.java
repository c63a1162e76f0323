package dev.allot.cli;

import dev.allot.api.view.BusView;
import dev.allot.api.view.LineView;
import dev.allot.api.view.ResultView;
import dev.allot.cli.Terminal.Column;
import dev.allot.problem.Model;
import dev.allot.problem.Share;
import dev.allot.problem.Text;
import dev.allot.problem.Utilization;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** An answer as tables for people. CSV and JSON have every digit. */
final class AnswerText {
    private static final int MOST_SCHEDULED = 8;
    private static final int COST_DIGITS = 9;
    private static final double BINDING = 1 - 1e-6;

    private final Model model;
    private final ResultView result;
    private final List<ResultView.Share> agents;

    AnswerText(Model model, ResultView result) {
        this.model = model;
        this.result = result;
        agents = List.copyOf(result.agents());
    }

    void write(Writer out) throws IOException {
        double[] prices = result.prices();
        if (prices != null) {
            out.write("The first period, with each agent's cost over all " + prices.length + ":\n");
        }
        writeAgents(out);
        if (prices != null) {
            writePeriods(prices, out);
        }
        List<LineView> lines = result.lines();
        List<BusView> buses = result.buses();
        if (lines != null && buses != null) {
            writeGrid(lines, buses, out);
        }
        out.write("\n" + summary() + "\n");
        out.flush();
    }

    private void writeAgents(Writer out) throws IOException {
        int rows = agents.size();
        IntPredicate isServer = i -> model.agents().cost(i) instanceof Utilization;
        // One that is down has no size.
        boolean areServers = IntStream.range(0, rows).anyMatch(isServer)
                && IntStream.range(0, rows)
                        .allMatch(isServer.or(i -> "fixed".equals(agents.get(i).atBound())));
        boolean areTenants =
                IntStream.range(0, rows).allMatch(i -> model.agents().cost(i) instanceof Share);
        List<Column> columns = new ArrayList<>(List.of(
                Column.ofText("agent", i -> agents.get(i).id()),
                Column.ofText("parent", i -> Objects.toString(agents.get(i).parent(), "")),
                Column.ofText("bus", i -> Objects.toString(agents.get(i).bus(), "")),
                Column.ofNumbers("share", rows, i -> agents.get(i).allocation())));
        if (areServers) {
            columns.add(new Column(
                    "utilization",
                    true,
                    i -> isServer.test(i)
                            ? String.format(
                                    Locale.ROOT, "%.1f%%", 100 * agents.get(i).marginalCost())
                            : ""));
        } else if (!areTenants) {
            columns.add(Column.ofNumbers("cost", rows, i -> agents.get(i).cost()));
            columns.add(
                    Column.ofNumbers("marginal cost", rows, i -> agents.get(i).marginalCost()));
        }
        columns.add(
                areTenants
                        ? Column.ofText(
                                "limited by",
                                i -> Objects.toString(agents.get(i).limitedBy(), ""))
                        : Column.ofText(
                                "at",
                                i -> Objects.toString(
                                        agents.get(i).atBound(), agents.get(i).atKink() ? "kink" : "")));
        Terminal.write(columns, rows, out);
    }

    private void writePeriods(double[] prices, Writer out) throws IOException {
        List<Column> columns = new ArrayList<>(List.of(
                Column.ofNumbers("period", prices.length, t -> t + 1),
                Column.ofText(
                        "time",
                        t -> result.times() == null ? "" : result.times().get(t)),
                Column.ofNumbers("price", prices.length, t -> prices[t])));
        if (agents.size() <= MOST_SCHEDULED) {
            agents.forEach(agent -> columns.add(
                    Column.ofNumbers(agent.id(), prices.length, t -> Objects.requireNonNull(agent.schedule())[t])));
        }
        out.write(agents.size() <= MOST_SCHEDULED ? "\n" : "\n--format csv has each agent's share in each period.\n");
        Terminal.write(columns, prices.length, out);
    }

    private static void writeGrid(List<LineView> lines, List<BusView> buses, Writer out) throws IOException {
        List<LineView> binding = lines.stream()
                .filter(line -> Objects.requireNonNullElse(line.loading(), 0.0) >= BINDING)
                .toList();
        out.write("\n");
        if (!binding.isEmpty()) {
            Terminal.write(
                    List.of(
                            Column.ofText(
                                    "line at its limit", k -> binding.get(k).id()),
                            Column.ofNumbers(
                                    "flow", binding.size(), k -> binding.get(k).flow()),
                            Column.ofNumbers(
                                    "price", binding.size(), k -> binding.get(k).price())),
                    binding.size(),
                    out);
        }
        DoubleSummaryStatistics prices =
                buses.stream().mapToDouble(BusView::price).summaryStatistics();
        out.write((binding.isEmpty() ? "No line is at its limit. " : "") + "Bus prices are from "
                + Terminal.number(prices.getMin(), 6) + " to " + Terminal.number(prices.getMax(), 6) + ".\n");
    }

    private String summary() {
        return "total " + Text.show(result.total())
                + (result.leftOver() == 0 ? "" : " (" + Text.show(result.leftOver()) + " left over)")
                + ", cost " + Terminal.number(result.cost(), COST_DIGITS) + ", price "
                + Terminal.number(result.price(), 7) + ": "
                + (result.gap() == 0
                        ? "optimal"
                        : "within " + Terminal.number(result.gap(), 2) + " of the optimum, relatively");
    }
}
