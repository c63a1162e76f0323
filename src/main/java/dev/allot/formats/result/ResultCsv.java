package dev.allot.formats.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.allot.dispatch.Dispatch;
import dev.allot.problem.Model;
import dev.allot.problem.Text;
import dev.allot.sharing.Limit;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** Writes an answer as CSV that is safe to open in a spreadsheet. A schedule has a column for each period. */
public final class ResultCsv {
    /**
     * Spreadsheets run a cell that starts like this as a formula, quoted or not. One that is set to another delimiter starts
     * a cell after each semicolon, tab or line break in a text, since to it the text's quotes are in the middle of a cell.
     */
    private static final Pattern FORMULA =
            Pattern.compile("^(?=[\\t\\r\\n])|(?<=^|[;|\\t\\r\\n])(?=[\\s\\p{Z}\"]{0,10000}+[=+\\-@＝＋－＠])");

    /** A spreadsheet set to another delimiter would start a new cell at these, so they are quoted too. */
    private static final Pattern OTHER_DELIMITER = Pattern.compile("[;\\t]");

    private static final CSVFormat QUOTING =
            CSVFormat.DEFAULT.builder().setQuoteMode(QuoteMode.ALL).get();

    private final Writer text;

    /** 0 unless the job is a schedule. */
    private final int periods;

    private final Model model;

    public ResultCsv(Model model, OutputStream out) {
        this.model = model;
        text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        periods = model instanceof Dispatch dispatch && dispatch.horizon().isSchedule() ? dispatch.periods() : 0;
    }

    public void writeAgents(List<AgentResult> agents) throws IOException {
        Dispatch dispatch = model instanceof Dispatch given ? given : null;
        boolean hasBuses = dispatch != null && dispatch.grid() != null;
        int levels = dispatch != null
                        && IntStream.range(0, agents.size())
                                .anyMatch(i -> dispatch.rules(i).storage() != null)
                ? dispatch.periods()
                : 0;
        text.write("id,allocation,cost,marginalCost,atBound,atKink" + (hasBuses ? ",bus" : "")
                + numbered("schedule", periods) + numbered("level", levels)
                + (AgentResult.isAboutShares(model) ? ",parent,limitedBy" : "") + "\r\n");
        for (AgentResult agent : agents) {
            id(agent.id());
            AgentResult.Bound bound = agent.atBound();
            text.write("," + agent.allocation() + "," + agent.cost() + "," + agent.marginalCost() + ","
                    + (bound == null ? "" : Text.label(bound)) + "," + agent.atKink());
            if (hasBuses) {
                text.write(',');
                id(Objects.requireNonNull(agent.bus()));
            }
            cells(agent.schedule(), periods);
            cells(agent.levels(), levels);
            Limit limit = agent.limitedBy();
            if (limit != null) {
                text.write(',');
                String parent = agent.parent();
                if (parent != null) {
                    id(parent);
                }
                text.write("," + Text.label(limit));
            }
            text.write("\r\n");
        }
        text.flush();
    }

    public void writeBuses(List<GridResult.AtBus> buses) throws IOException {
        text.write("id,price" + numbered("price", periods) + "\r\n");
        for (GridResult.AtBus bus : buses) {
            id(bus.id());
            cells(bus.prices(), 1);
            cells(bus.prices(), periods);
            text.write("\r\n");
        }
        text.flush();
    }

    public void writeLines(List<GridResult.OnLine> lines) throws IOException {
        text.write("id,flow,loading,price" + numbered("flow", periods) + numbered("price", periods) + "\r\n");
        for (GridResult.OnLine line : lines) {
            id(line.line().id());
            text.write("," + line.flows()[0] + "," + Objects.toString(line.loading(), "") + "," + line.prices()[0]);
            cells(line.flows(), periods);
            cells(line.prices(), periods);
            text.write("\r\n");
        }
        text.flush();
    }

    private static String numbered(String name, int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(period -> "," + name + period)
                .collect(Collectors.joining());
    }

    private void cells(double @Nullable [] values, int count) throws IOException {
        for (int t = 0; t < count; t++) {
            text.write(values == null ? "," : "," + values[t]);
        }
    }

    private void id(String given) throws IOException {
        String id = Text.encodable(FORMULA.matcher(given).replaceAll("'"));
        (OTHER_DELIMITER.matcher(id).find() ? QUOTING : CSVFormat.DEFAULT).print(id, text, true);
    }
}
