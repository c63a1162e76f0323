package dev.allot.importer.matpower;

import static dev.allot.problem.Text.quote;
import static dev.allot.problem.Text.show;

import dev.allot.document.field.Footprint;
import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.TextFile;
import dev.allot.importer.matpower.MatlabExpression.Unknown;
import dev.allot.importer.matpower.MatlabExpression.Value;
import dev.allot.importer.matpower.MatlabStatements.Statement;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Notice;
import dev.allot.problem.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The tables and scalars that a case file has assigned so far. An assignment is applied, passed over or refused. */
final class MatpowerData {
    private static final Set<String> TABLES = Set.of("bus", "gen", "gencost", "branch");
    private static final Pattern NAME = Pattern.compile("[A-Za-z]\\w*+(?: *+\\. *+[A-Za-z]\\w*+)?");

    /** Assigning something empty removes the columns and shifts the others. */
    private static final Pattern DELETION = Pattern.compile("\\[ *+\\]|'.*|\".*|zeros *+\\( *+0.*");

    private static final Map<String, Double> BUILT_IN = Map.of(
            "Inf",
            Double.POSITIVE_INFINITY,
            "inf",
            Double.POSITIVE_INFINITY,
            "NaN",
            Double.NaN,
            "nan",
            Double.NaN,
            "pi",
            Math.PI,
            "true",
            1.0,
            "false",
            0.0);

    /** Each is a pass over a table, so a file must not be able to ask for any number. */
    private static final int MOST_RESCALED_COLUMNS = 200;

    private final TextFile file;
    private final InputLimits limits;
    private final boolean needsBranches;
    private final Map<String, Double> columnNames = MatpowerColumns.all();
    private final Map<String, Double> scalars = new HashMap<>(columnNames);
    private final Map<String, MatpowerTable> tables = new HashMap<>();
    private final Set<String> otherFields = new LinkedHashSet<>();
    private final List<String> rescalings = new ArrayList<>();
    private final List<String> passedOver = new ArrayList<>();
    private String structure = "mpc";

    MatpowerData(TextFile file, InputLimits limits, boolean needsBranches) {
        this.needsBranches = needsBranches;
        this.limits = limits;
        this.file = file;
        scalars.putAll(BUILT_IN);
    }

    /** The variable that holds the case; empty if the tables are variables themselves. */
    void useStructure(String name) {
        structure = name;
    }

    @Nullable
    MatpowerTable table(String name) {
        return tables.get(name);
    }

    /** Null if it is missing or not a constant. */
    @Nullable
    Double scalar(String name) {
        return scalars.get(structure.isEmpty() ? name : structure + "." + name);
    }

    Set<String> otherFields() {
        return otherFields;
    }

    List<Notice> notices() {
        List<Notice> notices = new ArrayList<>();
        if (!rescalings.isEmpty()) {
            notices.add(Notice.Code.TABLES_RESCALED.of(
                    "Rescalings in the file were applied: " + Text.someOf(rescalings, 10) + "."));
        }
        if (!passedOver.isEmpty()) {
            notices.add(Notice.Code.STATEMENTS_SKIPPED.of(
                    "Statements that cannot affect the dispatch were passed over, on line "
                            + Text.someOf(passedOver, 10) + "."));
        }
        return notices;
    }

    /** Null if the code is not constant arithmetic. */
    @Nullable
    Double constant(String code) {
        try {
            return new MatlabExpression(code, this::lookUp).whole().number();
        } catch (Unknown e) {
            return null;
        }
    }

    void forget(String name) {
        scalars.remove(name);
    }

    /** Whether the statement merely prints a variable. */
    boolean isOnlyShown(Statement statement) {
        return scalars.containsKey(statement.code())
                || statement.code().equals(structure)
                || field(statement.code()) != null;
    }

    /** {@code certain} is false inside a loop, or under a condition that is not a constant. */
    void assign(Statement statement, boolean certain) {
        String target = statement.target();
        Matcher first = NAME.matcher(target);
        if (target.startsWith("[")) {
            assignSeveral(statement, certain);
        } else if (!first.lookingAt()) {
            throw refusal(statement, "is not an assignment that can be read");
        } else {
            assignOne(
                    statement,
                    first.group().replace(" ", ""),
                    target.substring(first.end()).strip(),
                    certain);
        }
    }

    private void assignOne(Statement statement, String name, String indices, boolean certain) {
        String table = tableNamed(name);
        if (name.equals(structure)
                && !(tables.isEmpty() && statement.value().code().matches("struct *+(\\( *+\\))?|\\[ *+\\]"))) {
            throw refusal(statement, "replaces the case by something that is not written out in this file");
        } else if (table != null) {
            assignTable(statement, table, indices, certain);
        } else {
            Double value =
                    certain && indices.isEmpty() ? constant(statement.value().code()) : null;
            scalars.compute(name, (key, old) -> value);
            Optional.ofNullable(field(name))
                    .filter(field -> !statement.value().code().matches("\\[\\s*+\\]"))
                    .ifPresent(otherFields::add);
        }
    }

    private void assignSeveral(Statement statement, boolean certain) {
        Iterator<Double> values = MatpowerColumns.returnedBy(
                        statement.value().code().replace("()", ""))
                .values()
                .iterator();
        Matcher names = Pattern.compile("~|" + NAME.pattern()).matcher(statement.target());
        while (names.find()) {
            String name = names.group().replace(" ", "");
            if (name.equals(structure) || tableNamed(name) != null) {
                throw refusal(statement, "changes the case");
            }
            Double value = values.hasNext() ? values.next() : null;
            scalars.compute(name, (key, old) -> certain || Objects.equals(old, value) ? value : null);
        }
    }

    private void assignTable(Statement statement, String table, String indices, boolean certain) {
        try {
            if (indices.isEmpty() && certain) {
                define(statement, table);
            } else {
                change(statement, table, indices, certain);
            }
        } catch (InvalidInputException refusal) {
            // In a pooled import branches only serve warnings, which are not worth refusing a case for.
            if (needsBranches || !table.equals("branch")) {
                throw refusal;
            }
            tables.remove(table);
            notePassedOver(statement);
        }
    }

    private void define(Statement statement, String name) {
        Statement value = statement.value();
        MatpowerTable table = new MatpowerTable(name, file.lineAt(statement.offset()));
        if (!value.code().startsWith("[")) {
            throw refusal(statement, "computes the " + name + " table instead of listing it");
        }
        try {
            new MatlabExpression(value.code(), this::lookUp).matrix((cells, position) -> {
                limits.memory().accept(Footprint.ROW_BYTES);
                table.add(cells, file.lineAt(value.offset() + position));
            });
        } catch (Unknown e) {
            int position = value.offset()
                    + Math.max(0, Math.min(e.position, value.code().length() - 1));
            throw InvalidInputException.unreadable(
                    file.lineAt(position),
                    "the " + name + " table has something that is not a number or constant arithmetic, at "
                            + excerpt(position) + "; write the value out");
        }
        tables.put(name, table);
    }

    private void change(Statement statement, String name, String indices, boolean certain) {
        MatpowerTable table = tables.get(name);
        List<String> rows = new ArrayList<>();
        int[] columns;
        try {
            // In a loop, a variable may have another value the next time round.
            MatlabExpression target = new MatlabExpression(
                    indices,
                    (variable, rest) -> certain || Objects.equals(scalars.get(variable), columnNames.get(variable))
                            ? lookUp(variable, rest)
                            : null);
            columns = target.indices(rows::add);
            target.end();
        } catch (Unknown e) {
            throw refusal(statement, "changes the " + name + " table in a way that is not a simple rescaling");
        }
        if (table == null || DELETION.matcher(statement.value().code()).matches()) {
            throw refusal(statement, "changes the shape of the " + name + " table");
        }
        int[] used = Arrays.stream(columns)
                .filter(column -> MatpowerColumns.isUsed(name, column))
                .distinct()
                .toArray();
        if (used.length == 0) {
            notePassedOver(statement);
        } else {
            Double factor =
                    certain && rows.contains(":") ? factor(statement.value().code(), name, columns) : null;
            if (factor == null
                    || !Arrays.stream(used)
                            .allMatch(column -> MatpowerColumns.isAmount(name, column) && column <= table.width())
                    || rescalings.size() + used.length > MOST_RESCALED_COLUMNS) {
                throw refusal(
                        statement,
                        "changes data in the " + name
                                + " table that the dispatch uses, and is not a simple rescaling of whole columns");
            }
            for (int column : used) {
                table.scale(column, factor);
                rescalings.add(name + " column " + column + " times " + show(factor) + " (line "
                        + file.lineAt(statement.offset()) + ")");
            }
        }
        Arrays.stream(columns)
                .filter(column -> !MatpowerColumns.isUsed(name, column))
                .forEach(table::markStale);
    }

    /** The constant by which the code multiplies these very columns, or null if it does anything else. */
    private @Nullable Double factor(String code, String table, int[] columns) {
        try {
            Value value = new MatlabExpression(code, (name, rest) -> {
                        if (!table.equals(tableNamed(name))) {
                            return lookUp(name, rest);
                        }
                        List<String> rows = new ArrayList<>();
                        return Arrays.equals(rest.indices(rows::add), columns) && rows.contains(":")
                                ? new Value(1, true)
                                : null;
                    })
                    .whole();
            return value.timesColumns() && Double.isFinite(value.number()) ? value.number() : null;
        } catch (Unknown e) {
            return null;
        }
    }

    private @Nullable Value lookUp(String name, MatlabExpression rest) {
        Double value = scalars.get(name);
        MatpowerTable table = value == null ? tables.get(String.valueOf(tableNamed(name))) : null;
        if (table != null) {
            List<String> rows = new ArrayList<>();
            int[] columns = rest.indices(rows::add);
            value = columns.length == 1 && rows.get(0).matches("\\d{1,9}")
                    ? table.cell(Integer.parseInt(rows.get(0)), columns[0])
                    : null;
        }
        return value == null ? null : Value.of(value);
    }

    private @Nullable String field(String name) {
        return structure.isEmpty()
                ? null
                : name.startsWith(structure + ".") ? name.substring(structure.length() + 1) : null;
    }

    private @Nullable String tableNamed(String name) {
        String table = structure.isEmpty() ? name : field(name);
        return table != null && TABLES.contains(table) ? table : null;
    }

    void notePassedOver(Statement statement) {
        passedOver.add(Integer.toString(file.lineAt(statement.offset())));
    }

    InvalidInputException refusal(Statement statement, String reason) {
        return InvalidInputException.wrongOnLine(
                file.lineAt(statement.offset()),
                "the statement " + excerpt(statement.offset()) + " " + reason
                        + ". Nothing in a file is run; put the final values into the tables, as MATPOWER's savecase does");
    }

    private String excerpt(int position) {
        String text = file.content();
        return quote(text.substring(position, Math.min(text.length(), position + 200))
                .lines()
                .findFirst()
                .orElse("")
                .replace('\t', ' ')
                .strip());
    }
}
