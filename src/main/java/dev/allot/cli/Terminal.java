package dev.allot.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.allot.problem.Text;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Text for people to read in a terminal. */
final class Terminal {
    private static final int DIGITS = 7;
    private static final int MOST_DECIMALS = 12;

    private Terminal() {}

    /** A column: its heading, and its cell in each row. */
    record Column(String heading, boolean isNumeric, IntFunction<String> cell) {
        static Column ofText(String heading, IntFunction<String> cell) {
            return new Column(plain(heading), false, row -> plain(cell.apply(row)));
        }

        /** With the decimals that seven digits of the largest number need, less those that are 0 in every row. */
        static Column ofNumbers(String heading, int rows, IntToDoubleFunction cell) {
            double[] values = IntStream.range(0, rows).mapToDouble(cell).toArray();
            double largest = Arrays.stream(values)
                    .filter(Double::isFinite)
                    .map(Math::abs)
                    .max()
                    .orElse(0);
            int most = largest == 0 ? 0 : Math.max(0, DIGITS - 1 - (int) Math.floor(Math.log10(largest)));
            if (most > MOST_DECIMALS || largest >= 1e15) {
                return new Column(plain(heading), true, row -> number(values[row], DIGITS));
            }
            int decimals = Arrays.stream(values)
                    .filter(Double::isFinite)
                    .mapToInt(value -> Math.max(
                            0, rounded(value, most).stripTrailingZeros().scale()))
                    .max()
                    .orElse(0);
            return new Column(
                    plain(heading),
                    true,
                    row -> Double.isFinite(values[row])
                            ? rounded(values[row], decimals).toPlainString()
                            : "");
        }
    }

    /** The terminal's, for stdout or stderr. ASCII mostly means that no locale is set, so UTF-8 is the better guess then. */
    static Charset charset(String stream) {
        String name =
                System.getProperty(stream + ".encoding", System.getProperty("sun." + stream + ".encoding", "UTF-8"));
        Charset stated = Charset.isSupported(name) ? Charset.forName(name) : UTF_8;
        return stated.equals(StandardCharsets.US_ASCII) ? UTF_8 : stated;
    }

    /** Spells out what the charset lacks, since as question marks different ids would look the same. */
    static Writer writer(OutputStream out, Charset charset) {
        CharsetEncoder encoder = charset.newEncoder();
        return new BufferedWriter(new OutputStreamWriter(out, charset)) {
            @Override
            public void write(String text, int from, int length) throws IOException {
                String part = text.substring(from, from + length);
                String shown = encoder.canEncode(part)
                        ? part
                        : part.chars()
                                .mapToObj(c ->
                                        encoder.canEncode((char) c) ? Character.toString(c) : "\\u%04x".formatted(c))
                                .collect(Collectors.joining());
                super.write(shown, 0, shown.length());
            }
        };
    }

    private static BigDecimal rounded(double value, int decimals) {
        return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN);
    }

    static String number(double value, int digits) {
        return Text.show(
                Double.isFinite(value)
                        ? BigDecimal.valueOf(value)
                                .round(new MathContext(digits))
                                .doubleValue()
                        : value);
    }

    /** Users' text must not move the cursor, or pose as a line of its own. */
    static String plain(String text) {
        return Text.encodable(text).replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202a-\\u202e\\u2066-\\u2069]", "\ufffd");
    }

    static void write(List<Column> all, int rows, Writer out) throws IOException {
        List<Column> columns = all.stream()
                .filter(column -> IntStream.range(0, rows)
                        .anyMatch(row -> !column.cell.apply(row).isEmpty()))
                .toList();
        int[] widths = columns.stream()
                .mapToInt(column -> IntStream.range(0, rows)
                        .map(row -> column.cell.apply(row).length())
                        .reduce(column.heading.length(), Math::max))
                .toArray();
        for (int row = -1; row < rows; row++) {
            StringBuilder line = new StringBuilder();
            for (int k = 0; k < widths.length; k++) {
                Column column = columns.get(k);
                String text = row < 0 ? column.heading : column.cell.apply(row);
                String padding = " ".repeat(widths[k] - text.length());
                line.append(column.isNumeric ? padding + text : text + padding).append("  ");
            }
            out.write(line.toString().stripTrailing() + "\n");
        }
    }
}
