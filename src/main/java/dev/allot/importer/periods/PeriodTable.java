package dev.allot.importer.periods;

import static dev.allot.problem.Text.quote;

import dev.allot.dispatch.Horizon;
import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.Upload;
import dev.allot.importer.rows.CsvTable;
import dev.allot.importer.rows.Heading;
import dev.allot.importer.rows.JsonRows;
import dev.allot.importer.rows.ListedTable;
import dev.allot.importer.rows.Table;
import dev.allot.importer.rows.TableNumbers;
import dev.allot.importer.rows.Unit;
import dev.allot.importer.table.Tables;
import dev.allot.importer.workbook.Workbook;
import dev.allot.problem.Fault;
import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table with a row for each period, in the order of its times. */
final class PeriodTable {
    private static final Pattern BARE_NUMBER = Pattern.compile("\\s*+[+-]?[\\d.]++(?:,\\d++)?[ \\t]*+(?:\\n|$)");
    private static final long MONTH = 28 * Stamp.DAY;

    private final Table.Row header;
    private final List<Table.Row> rows = new ArrayList<>();
    private final TableNumbers numbers;
    private final int[] columns;

    /** The ways in which its times can be read. There are two if 01/03 could be either day, and none without times. */
    final List<Timeline> timelines = new ArrayList<>();

    private boolean isReordered;

    /**
     * What a part's table holds.
     *
     * @param fit how surely a header names a column of values: 0 for not at all, 2 for perhaps, 3 for surely
     * @param needs those columns, in words
     */
    record Contents(String part, ToIntFunction<String> fit, String needs) {}

    PeriodTable(Upload file, Contents contents, ImportOptions options, InputLimits limits) throws IOException {
        boolean isList = contents.part.equals(ScheduleParts.TOTALS)
                && !Workbook.isIn(file)
                && !JsonRows.isIn(file)
                && BARE_NUMBER.matcher(file.text().content()).lookingAt();
        Tables.Wanted wanted = new Tables.Wanted(
                row -> score(row, contents),
                contents.part + "Sheet",
                first -> "no header was found; the table starts with " + first + ", and needs " + contents.needs);
        Table table = isList
                ? CsvTable.find(file.text().withHeader(contents.part), wanted.scoring(), wanted.noHeader())
                : Tables.find(file, wanted, options, limits);
        header = table.header();
        numbers = new TableNumbers(table.prefersPoint(), options.text("decimal"));
        table.forEachRow(row -> add(row, limits));
        if (rows.isEmpty()) {
            throw InvalidInputException.wrongOnLine(
                    header.line(), "the table has a header and no rows; add one for each period");
        }
        refuseJoinedIndex(options);
        IntPredicate isLabel = k -> contents.fit.applyAsInt(header.cell(k)) < 3
                && ((k == 0 && header.cell(k).isEmpty() && header.cells().size() > 1)
                        || TimeColumns.isLabel(header.cell(k))
                        || TimeColumns.isTime(rows.get(0).cell(k)));
        columns = IntStream.range(0, header.cells().size())
                .filter(isLabel.negate())
                .filter(k -> !header.cell(k).isEmpty()
                        || rows.stream().anyMatch(row -> !row.cell(k).isEmpty()))
                .toArray();
        readTimes(IntStream.range(0, header.cells().size()).filter(isLabel).toArray(), options);
    }

    /** Any words make a header of last resort, so that a refusal can name its columns. */
    private static int score(List<String> row, Contents contents) {
        int known = row.stream()
                .distinct()
                .mapToInt(cell -> Math.max(contents.fit.applyAsInt(cell), TimeColumns.isLabel(cell) ? 3 : 0))
                .sum();
        boolean hasIndex = row.size() > 1 && row.get(0).isEmpty();
        boolean hasWords = row.stream()
                .anyMatch(cell -> cell.chars().anyMatch(Character::isLetter)
                        && !TimeColumns.isTime(cell)
                        && !TableNumbers.isNumber(cell));
        boolean hasValues = row.stream()
                .anyMatch(cell -> TimeColumns.isTime(cell)
                        || (TableNumbers.isNumber(cell) && contents.fit.applyAsInt(cell) == 0));
        // pandas calls an unnamed series 0.
        return row.equals(List.of("", "0"))
                ? 3
                : known > 0 ? known + (hasIndex ? 1 : 0) : hasWords && !hasValues ? 1 : 0;
    }

    private void add(Table.Row row, InputLimits limits) {
        Horizon.checkSize(rows.size() + 1, "/totals");
        limits.memory().accept(ListedTable.CELL_BYTES * row.cells().size());
        int width = header.cells().size();
        if (row.cells().stream().skip(width).anyMatch(cell -> !cell.isEmpty())) {
            throw InvalidInputException.wrongOnLine(
                    row.line(),
                    "this row has " + row.cells().size() + " cells and the header has " + width
                            + "; quote cells that contain the delimiter");
        }
        if (Table.TOTAL_ROW.matcher(row.cells().get(0)).matches()) {
            throw InvalidInputException.wrongOnLine(
                    row.line(), "this looks like a row of totals, not a period; remove it");
        }
        rows.add(row);
    }

    /** Under a lone header, 0,420 and 1,515 are more likely an index and a value than decimals. */
    private void refuseJoinedIndex(ImportOptions options) {
        boolean counts = header.cells().size() == 1
                && IntStream.rangeClosed(0, 1)
                        .anyMatch(first -> IntStream.range(0, rows.size())
                                .allMatch(k -> rows.get(k).cell(0).startsWith((first + k) + ",")));
        if (counts && options.text("decimal") == null) {
            throw InvalidInputException.wrongOnLine(
                    rows.get(0).line(),
                    quote(rows.get(0).cell(0))
                            + " could be a row's number and its value, or one number. Give each column a header, or add decimal=comma");
        }
    }

    private void readTimes(int[] labels, ImportOptions options) {
        Double minutes = options.number("periodMinutes");
        OptionalLong slot = minutes == null || minutes < 1 || minutes > 1440
                ? OptionalLong.empty()
                : OptionalLong.of(Math.round(60 * minutes));
        // With a column such as zone, a time that comes again is not the next day's.
        boolean mayWrap = Arrays.stream(columns)
                .noneMatch(k -> !TableNumbers.isNumber(rows.get(0).cell(k))
                        && rows.stream().map(row -> row.cell(k)).distinct().count() > 1
                        && !rows.get(0).cell(k).endsWith("%"));
        List<InvalidInputException> refusals = new ArrayList<>();
        for (Stamp.DateOrder order : options.text("dateOrder") == null
                ? List.of(Stamp.DateOrder.values())
                : List.of(options.choice("dateOrder", Stamp.DateOrder.values(), Stamp.DateOrder.DMY))) {
            try {
                new TimeColumns(header, rows, labels, order)
                        .times(slot)
                        .map(times -> Timeline.of(times, mayWrap))
                        .filter(line -> !timelines.contains(line))
                        .ifPresent(timelines::add);
            } catch (InvalidInputException refusal) {
                refusals.add(refusal);
            }
        }
        if (timelines.isEmpty() && !refusals.isEmpty()) {
            // The order that can read the dates knows best what is wrong with them.
            throw refusals.stream()
                    .min(Comparator.comparing(
                            refusal -> String.valueOf(refusal.getMessage()).contains("cannot be read")))
                    .orElseThrow();
        }
        if (timelines.stream().anyMatch(line -> line.step() < MONTH)) {
            timelines.removeIf(line -> line.step() >= MONTH);
        }
        if (timelines.stream()
                        .map(line -> List.of(line.step(), line.order()))
                        .distinct()
                        .count()
                > 1) {
            throw InvalidInputException.wrongOnLine(
                    rows.get(0).line(),
                    "the dates could have the day or the month first; add dateOrder=dmy or dateOrder=mdy");
        }
        if (timelines.isEmpty()) {
            refuseEmptyLines();
        } else {
            sortBy(timelines.get(0));
        }
    }

    private void refuseEmptyLines() {
        for (int k = 1; k < rows.size() && header.cells().size() == 1; k++) {
            if (rows.get(k).line() > rows.get(k - 1).line() + 1) {
                throw InvalidInputException.wrongOnLine(
                        rows.get(k).line() - 1,
                        "this line is empty, which would move the later periods; fill it or remove it");
            }
        }
    }

    private void sortBy(Timeline timeline) {
        List<Table.Row> given = List.copyOf(rows);
        rows.clear();
        timeline.rows().forEach(when -> rows.add(given.get(when.row())));
        isReordered = !rows.equals(given);
    }

    Table.Row header() {
        return header;
    }

    int periods() {
        return rows.size();
    }

    int line(int period) {
        return rows.get(period).line();
    }

    boolean isReordered() {
        return isReordered;
    }

    /** The columns that do not say when. */
    int[] columns() {
        return columns;
    }

    boolean hasNumbers(int column) {
        return rows.stream().anyMatch(row -> TableNumbers.isNumber(row.cell(column)));
    }

    /** The unit in a column's header, or per cent if its cells have that sign. */
    Unit unit(int column) {
        // The unit may stand before more words, as in "Load [MW] - DE".
        Unit stated = Heading.of(header.cell(column).replaceFirst("(?<=[)\\]])[^()\\[\\]]++$", ""))
                .unit();
        return rows.get(0).cell(column).endsWith("%") ? Unit.of("%") : stated;
    }

    /** The values by column and period. */
    double[][] read(int... wanted) {
        BiFunction<Table.Row, Integer, String> number = (row, column) -> row.cell(column)
                                .endsWith("%")
                        && rows.get(0).cell(column).endsWith("%")
                ? row.cell(column).substring(0, row.cell(column).length() - 1).strip()
                : row.cell(column);
        rows.forEach(row -> Arrays.stream(wanted)
                .filter(column -> !row.isNumber(column))
                .forEach(column -> numbers.observe(number.apply(row, column))));
        double[][] values = new double[wanted.length][rows.size()];
        Faults faults = new Faults();
        for (int t = 0; t < rows.size(); t++) {
            Table.Row row = rows.get(t);
            for (int k = 0; k < wanted.length; k++) {
                try {
                    String name = quote(header.cell(wanted[k]));
                    Table.refuseIfBroken(row.cell(wanted[k]), name, row.line());
                    values[k][t] = numbers.read(number.apply(row, wanted[k]), row.isNumber(wanted[k]), name);
                    if (values[k][t] != 0
                            && row.cell(wanted[k]).endsWith("%")
                                    != rows.get(0).cell(wanted[k]).endsWith("%")) {
                        throw InvalidInputException.wrong(
                                "", name + " is in per cent in some rows only; write all alike");
                    }
                    new Faults().finite(name, values[k][t]).throwIfAny();
                } catch (InvalidInputException refusal) {
                    faults.adopt(refusal, fault -> Fault.onLine(row.line(), fault.detail()));
                }
            }
        }
        faults.throwIfAny();
        return values;
    }
}
