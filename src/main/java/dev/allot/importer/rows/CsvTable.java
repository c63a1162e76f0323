package dev.allot.importer.rows;

import static dev.allot.problem.Text.quote;

import dev.allot.importer.file.TextFile;
import dev.allot.problem.InvalidInputException;
import dev.allot.solver.interior.program.Row;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.input.ProxyReader;

/** Finds the delimiter and header of a table as people save it, and goes through the rows below. */
public final class CsvTable implements Table {
    private static final Pattern SEP_LINE =
            Pattern.compile("\"?sep=([^\"\\n])\"?[,;\\t]*+\\n", Pattern.CASE_INSENSITIVE);

    /** No table has rows this long, and one would cost far more memory as cells than it does as text. */
    private static final int LONGEST_ROW = 200_000;

    private static final int LONGEST_HEADER = 20_000;
    private static final String DELIMITERS = ",;\t|";

    private final TextFile file;
    private final char delimiter;
    private final int start;
    private final Row header;
    private final boolean hasTitle;
    private final int score;

    /** {@code scoring} says how much a row looks like the header; 0 for not at all. */
    CsvTable(TextFile file, ToIntFunction<List<String>> scoring) {
        this.file = file;
        String text = file.content();
        Matcher sep = SEP_LINE.matcher(text);
        int top = sep.lookingAt() ? sep.end() : 0;
        String delimiters = top > 0 ? sep.group(1) : DELIMITERS;
        int bestScore = 0;
        int bestWidth = 0;
        int bestStart = top;
        char bestDelimiter = delimiters.charAt(0);
        // Each line is tried alone, so that a stray quote in a title cannot swallow the header.
        for (int at = top, lines = 0;
                at < text.length() && lines < MOST_LINES_ABOVE_HEADER;
                at = nextLine(at), lines++) {
            for (int k = 0; k < delimiters.length(); k++) {
                List<String> cells = firstRow(at, delimiters.charAt(k));
                int score = scoring.applyAsInt(cells);
                // A header such as ",demand" scores the same whole and split.
                if (score > bestScore
                        || (score > 0 && score == bestScore && at == bestStart && cells.size() > bestWidth)) {
                    bestScore = score;
                    bestWidth = cells.size();
                    bestStart = at;
                    bestDelimiter = delimiters.charAt(k);
                }
            }
        }
        score = bestScore;
        // A single column may have decimal commas.
        delimiter = bestWidth == 1 && top == 0 && firstRow(bestStart, ';').size() == 1 ? ';' : bestDelimiter;
        start = bestStart;
        hasTitle = text.substring(top, start).chars().anyMatch(Character::isLetterOrDigit);
        header = new Row(firstRow(start, delimiter), file.lineAt(start));
    }

    /**
     * The table in a text, with delimiters or in aligned columns, whichever gives the better header.
     *
     * @param noHeader makes the refusal from the first line, quoted
     */
    public static Table find(TextFile file, ToIntFunction<List<String>> scoring, UnaryOperator<String> noHeader) {
        CsvTable delimited = new CsvTable(file, scoring);
        AlignedTable aligned = new AlignedTable(file, scoring);
        if (aligned.score() > Math.max(1, delimited.score)) {
            return aligned;
        }
        if (delimited.score == 0) {
            throw InvalidInputException.unreadable(
                    delimited.header.line(),
                    noHeader.apply(quote(file.content()
                            .substring(delimited.start, delimited.nextLine(delimited.start))
                            .strip())));
        }
        return delimited;
    }

    private int nextLine(int from) {
        int end = file.content().indexOf('\n', from);
        return end < 0 ? file.content().length() : end + 1;
    }

    /** Empty if the text there is not CSV. */
    private List<String> firstRow(int from, char separator) {
        String text = file.content().substring(from, Math.min(file.content().length(), from + LONGEST_HEADER));
        try (CSVParser parser = CSVParser.parse(text, format(separator))) {
            return parser.stream()
                    .findFirst()
                    .filter(row -> row.size() <= MOST_COLUMNS)
                    .map(CsvTable::trimmed)
                    .orElse(List.of());
        } catch (IOException | UncheckedIOException e) {
            return List.of();
        }
    }

    @Override
    public void forEachRow(Consumer<Row> action) {
        int line = header.line();
        RowLimit text = new RowLimit(new StringReader(file.content().substring(start)));
        try (CSVParser parser = CSVParser.parse(text, format(delimiter))) {
            for (CSVRecord record : parser) {
                text.sinceRow = 0;
                Row row = new Row(trimmed(record), line);
                if (!row.isFiller(header)) {
                    action.accept(row);
                }
                line = header.line() + (int) parser.getCurrentLineNumber();
            }
        } catch (IOException | UncheckedIOException e) {
            throw InvalidInputException.unreadable(
                    line,
                    (text.sinceRow > LONGEST_ROW ? "this row has over " + LONGEST_ROW + " characters. Perhaps " : "")
                            + "a quote in this row is not closed, or text follows it; put the whole cell in quotes and double the quotes within it");
        }
    }

    private static CSVFormat format(char separator) {
        return CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(separator != ' ')
                .get();
    }

    private static List<String> trimmed(CSVRecord record) {
        return record.stream().map(Table::trimmed).toList();
    }

    @Override
    public boolean prefersPoint() {
        return delimiter == ',' || header.cells().size() == 1;
    }

    @Override
    public Row header() {
        return header;
    }

    @Override
    public boolean hasTitle() {
        return hasTitle;
    }

    /** Ends the reading when one row goes on for too long. */
    private static final class RowLimit extends ProxyReader {
        private int sinceRow;

        RowLimit(Reader text) {
            super(text);
        }

        @Override
        protected void afterRead(int characters) throws IOException {
            sinceRow += characters;
            if (sinceRow > LONGEST_ROW) {
                throw new IOException("The row is too long");
            }
        }
    }
}
