package dev.allot.document.result;

import dev.allot.document.field.LazyList;
import dev.allot.problem.AgentTable;
import dev.allot.problem.Constraint;
import dev.allot.problem.Model;
import dev.allot.sharing.Limit;
import dev.allot.solver.Snapshot;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a job's constraints report: values of the whole job, columns for the agents, and further tables. */
public final class ResultTable implements Constraint.Report {
    private final int rows;
    private final LongConsumer memory;
    private final Map<String, Object> values = new LinkedHashMap<>();
    private final Map<String, IntFunction<@Nullable Object>> columns = new LinkedHashMap<>();
    private final Map<String, Supplier<ResultTable>> tables = new LinkedHashMap<>();

    ResultTable(int rows, LongConsumer memory) {
        this.rows = rows;
        this.memory = memory;
    }

    /** Its rows are the agents. {@code memory} is told the bytes that a table is about to take. */
    public static ResultTable of(Model model, Snapshot snapshot, LongConsumer memory) {
        Constraint.Answer answer = snapshot.answer();
        double[] shares = snapshot.allocation();
        AgentTable agents = model.firstPeriod(shares);
        ResultTable table = new ResultTable(shares.length, memory);
        table.column("id", agents::id);
        table.column("allocation", i -> shares[i]);
        table.column("cost", i -> model.costOf(i, answer));
        table.column("marginalCost", i -> agents.marginalCost(i, shares[i]));
        table.column(
                "atBound",
                i -> shares[i] == agents.max()[i]
                        ? (shares[i] == agents.min()[i] ? "fixed" : "max")
                        : shares[i] == agents.min()[i] ? "min" : null);
        table.column("atKink", i -> agents.isAtKink(i, shares[i]));
        if (model.constraints().isEmpty() && agents.hasShareCosts()) {
            Limit.report(model, answer, table);
        }
        model.constraints().forEach(constraint -> constraint.report(model, answer, table));
        return table;
    }

    @Override
    public void put(String name, Object value) {
        values.put(name, value);
    }

    @Override
    public void column(String name, IntFunction<@Nullable Object> cell) {
        columns.put(name, cell);
    }

    /** The same rows for CSV, in which a column of named amounts becomes one for each name. */
    ResultTable flattened() {
        ResultTable flat = new ResultTable(rows, memory);
        columns.forEach((name, cell) -> {
            if (rows > 0 && cell.apply(0) instanceof Map<?, ?> first) {
                first.keySet()
                        .forEach(key -> flat.column(
                                name + "." + key,
                                row -> cell.apply(row) instanceof Map<?, ?> amounts ? amounts.get(key) : null));
            } else {
                flat.column(name, cell);
            }
        });
        return flat;
    }

    @Override
    public void table(String name, int size, Consumer<Constraint.Report> fill) {
        tables.put(name, () -> {
            ResultTable table = new ResultTable(size, memory);
            fill.accept(table);
            return table;
        });
    }

    @Override
    public void reserve(long bytes) {
        memory.accept(bytes);
    }

    /** This one for "agents". */
    public Optional<ResultTable> table(String name) {
        return name.equals("agents")
                ? Optional.of(this)
                : Optional.ofNullable(tables.get(name)).map(Supplier::get);
    }

    public int rows() {
        return rows;
    }

    public Set<String> columns() {
        return columns.keySet();
    }

    /** Null also if there is no such column. */
    public @Nullable Object cell(String column, int row) {
        return columns.getOrDefault(column, any -> null).apply(row);
    }

    public @Nullable Object value(String name) {
        return values.get(name);
    }

    /** The rows as JSON objects, each made when it is written. Of the cells that are null, only those asked for appear. */
    List<Map<String, @Nullable Object>> asObjects(Predicate<String> showsNull) {
        return LazyList.of(rows, row -> {
            Map<String, @Nullable Object> object = new LinkedHashMap<>();
            columns.forEach((name, cell) -> {
                Object value = cell.apply(row);
                if (value != null || showsNull.test(name)) {
                    object.put(name, value);
                }
            });
            return object;
        });
    }

    /** The values of the whole job and the further tables, as fields of a JSON object. */
    Map<String, Object> fields() {
        Map<String, Object> fields = new LinkedHashMap<>(values);
        tables.forEach((name, table) -> fields.put(name, table.get().asObjects(column -> true)));
        return fields;
    }
}
