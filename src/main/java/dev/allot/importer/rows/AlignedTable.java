package dev.allot.importer.rows;

import dev.allot.importer.file.TextFile;
import dev.allot.problem.InvalidInputException;
import dev.allot.solver.interior.program.Row;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;

/** A table whose columns are set apart by spaces, as command-line tools print them. */
final class AlignedTable implements Table {
    /** Wide gaps first: with them a cell may hold single spaces. */
    private static final List<Pattern> GAPS = List.of(Pattern.compile("\\s{2,}+"), Pattern.compile("\\s++"));

    private static final Pattern FREE_TEXT = Pattern.compile("REASON|COMMENT");
    private static final int LONGEST_LINE = 200_000;

    private final TextFile file;
    private Row header = new Row(List.of(), 1);
    private String headerText = "";
    private Pattern gap = GAPS.get(0);
    private int score;

    AlignedTable(TextFile file, ToIntFunction<List<String>> scoring) {
        this.file = file;
        List<String> lines =
                file.content().lines().limit(MOST_LINES_ABOVE_HEADER).toList();
        for (int k = 0; k < lines.size(); k++) {
            for (Pattern candidate : GAPS) {
                List<String> cells =
                        lines.get(k).length() > LONGEST_LINE / 10 ? List.of() : split(lines.get(k), candidate);
                int own = cells.size() > MOST_COLUMNS
                                || !isPlausible(cells, lines.subList(k + 1, lines.size()), candidate)
                        ? 0
                        : scoring.applyAsInt(cells);
                if (own > score) {
                    score = own;
                    gap = candidate;
                    header = new Row(cells, k + 1);
                    headerText = lines.get(k);
                }
            }
        }
    }

    /** The words of a title or of a delimited header must not pass for columns. */
    private static boolean isPlausible(List<String> cells, List<String> below, Pattern gap) {
        return cells.size() > 1
                && below.stream()
                        .filter(line -> !line.isBlank() && !isRule(line) && line.length() <= LONGEST_LINE)
                        .limit(3)
                        .anyMatch(line -> split(line, gap).size() >= cells.size())
                && cells.stream().noneMatch(cell -> cell.contains(",") || cell.contains(";") || cell.contains("|"));
    }

    private static boolean isRule(String line) {
        return line.chars().allMatch(c -> c == '-' || c == '=' || c == ' ');
    }

    private static List<String> split(String line, Pattern gap) {
        return List.of(gap.split(Table.trimmed(line), MOST_COLUMNS + 1));
    }

    int score() {
        return score;
    }

    @Override
    public Row header() {
        return header;
    }

    @Override
    public void forEachRow(Consumer<Row> action) {
        int number = header.line();
        for (Iterator<String> lines = file.content().lines().skip(header.line()).iterator(); lines.hasNext(); ) {
            String line = lines.next();
            number++;
            if (!line.isBlank() && !line.strip().startsWith("#") && !isRule(line)) {
                Row row = new Row(cells(line, number), number);
                if (!row.isFiller(header)) {
                    action.accept(row);
                }
            }
        }
    }

    private List<String> cells(String line, int number) {
        int width = header.cells().size();
        // Free text in the last column may have spaces.
        boolean endsInText = FREE_TEXT.matcher(header.cell(width - 1)).matches();
        List<String> cells = endsInText ? List.of(gap.split(Table.trimmed(line), width)) : split(line, gap);
        List<String> byPlace = cells.size() == width ? cells : cutAtHeaders(line);
        if (byPlace.size() != width) {
            throw InvalidInputException.wrongOnLine(
                    number,
                    "this row has " + cells.size() + " cells and the header has " + width
                            + "; line the columns up, or separate them by commas");
        }
        return byPlace;
    }

    /** For rows with empty cells or with spaces in one. Empty unless every cell starts right under its header. */
    private List<String> cutAtHeaders(String line) {
        int[] starts = new int[header.cells().size() + 1];
        for (int k = 0, from = 0;
                k < header.cells().size();
                from = starts[k] + header.cells().get(k).length(), k++) {
            starts[k] = Math.max(from, headerText.indexOf(header.cells().get(k), from));
        }
        starts[header.cells().size()] = Integer.MAX_VALUE;
        List<String> cells = new ArrayList<>();
        for (int k = 0; k < header.cells().size(); k++) {
            int start = Math.min(starts[k], line.length());
            String cell = line.substring(start, Math.min(starts[k + 1], line.length()));
            if (!cell.isBlank() && (cell.startsWith(" ") || (start > 0 && line.charAt(start - 1) != ' '))) {
                return List.of();
            }
            cells.add(Table.trimmed(cell));
        }
        return cells;
    }

    @Override
    public boolean hasTitle() {
        return file.content().lines().limit(header.line() - 1L).anyMatch(line -> !line.isBlank());
    }

    @Override
    public boolean prefersPoint() {
        return true;
    }
}
