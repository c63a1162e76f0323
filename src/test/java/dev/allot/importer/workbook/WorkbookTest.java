package dev.allot.importer.workbook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.allot.dispatch.Dispatch;
import dev.allot.dispatch.Horizon;
import dev.allot.document.field.InputLimits;
import dev.allot.problem.Agent;
import dev.allot.problem.InvalidInputException;
import dev.allot.problem.Quadratic;
import dev.allot.testing.Jobs;
import dev.allot.testing.Workbooks;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkbookTest {
    private static final String HEADER = Workbooks.row("name", "pmin", "pmax", "b");

    private static byte[] workbook(String... sheets) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (org.dhatim.fastexcel.Workbook book = new org.dhatim.fastexcel.Workbook(bytes, "test", "1.0")) {
            book.newWorksheet("Read me").value(0, 0, "Name");
            for (String name : sheets) {
                Worksheet sheet = book.newWorksheet(name);
                sheet.value(0, 0, "Fleet");
                List<Object> cells = List.of("Unit", "Pmin", "Pmax", "Cost", name, 0.25, 1.125, 7);
                for (int k = 0; k < cells.size(); k++) {
                    if (cells.get(k) instanceof Number number) {
                        sheet.value(2 + k / 4, 1 + k % 4, number);
                    } else {
                        sheet.value(2 + k / 4, 1 + k % 4, cells.get(k).toString());
                    }
                }
                sheet.style(3, 2).format("0%").set();
            }
        }
        return bytes.toByteArray();
    }

    private static byte[] withSheetsChanged(byte[] workbook, UnaryOperator<String> change) throws IOException {
        return withPartChanged(workbook, "sheet2.xml", change);
    }

    private static byte[] withPartChanged(byte[] workbook, String part, UnaryOperator<String> change)
            throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (org.apache.commons.compress.archivers.zip.ZipFile in =
                        org.apache.commons.compress.archivers.zip.ZipFile.builder()
                                .setByteArray(workbook)
                                .get();
                ZipOutputStream out = new ZipOutputStream(bytes)) {
            for (var entry : Collections.list(in.getEntries())) {
                String text = new String(in.getInputStream(entry).readAllBytes(), UTF_8);
                out.putNextEntry(new ZipEntry(entry.getName()));
                out.write((entry.getName().endsWith(part) ? change.apply(text) : text).getBytes(UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    @Test
    void theOneTableIsFoundAndAPercentageStaysOne() throws IOException {
        assertThat(Jobs.agents(Jobs.imported(workbook("winter"), "total", "1")))
                .containsExactly(new Agent("winter", 0.28125, 1.125, Quadratic.linear(7)));
    }

    @Test
    void aWorkbookNeedsNoStyles() throws IOException {
        Map<String, String> parts =
                Workbooks.parts(HEADER + Workbooks.row("winter", 0.25, "<c s='3'><v>1.125</v></c>", 7), "", "");
        parts.remove("xl/styles.xml");
        byte[] bare = Workbooks.zip(parts);
        assertThat(Jobs.agents(Jobs.imported(bare, "total", "1")))
                .containsExactly(new Agent("winter", 0.25, 1.125, Quadratic.linear(7)));
    }

    @Test
    void ofSeveralTablesOneMustBeNamed() throws IOException {
        byte[] two = workbook("winter", "summer");
        assertThatThrownBy(() -> Jobs.imported(two, "total", "1"))
                .hasMessageContaining("'winter', 'summer'", "parameter sheet");
        assertThat(Jobs.agents(Jobs.imported(two, "total", "1", "sheet", "summer")))
                .extracting(Agent::id)
                .containsExactly("summer");
    }

    @Test
    void aWorkbookThatWouldFillTheHeapIsRefused() throws IOException {
        byte[] padded = withSheetsChanged(workbook("w"), sheet -> sheet + "<!-- -->".repeat(13 << 20));
        assertThatThrownBy(() -> Jobs.imported(padded, "total", "1")).hasMessageContaining("unpacks to more than");
        byte[] wide = withSheetsChanged(workbook("w"), sheet -> sheet.replace("r=\"E4\"", "r=\"ZZZZZZ4\""));
        assertThatThrownBy(() -> Jobs.imported(wide, "total", "1")).hasMessageContaining("beyond the last column");
    }

    @Test
    void aDamagedWorkbookIsReadOrRefused() throws IOException {
        byte[] sound = workbook("w");
        Random random = new Random(1);
        int refused = 0;
        for (int k = 0; k < 300; k++) {
            byte[] damaged = k % 2 == 0
                    ? sound.clone()
                    : withSheetsChanged(
                            sound,
                            sheet -> new StringBuilder(sheet)
                                    .deleteCharAt(random.nextInt(sheet.length()))
                                    .toString());
            damaged[random.nextInt(damaged.length)] += (byte) (k % 2 == 0 ? 1 : 0);
            try {
                Jobs.imported(damaged, "total", "1");
            } catch (InvalidInputException refusal) {
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(100);
    }

    private static List<Agent> read(Map<String, String> parts, String... options) {
        return Jobs.agents(Jobs.imported(
                Workbooks.zip(parts),
                Stream.concat(Stream.of("total", "100"), Stream.of(options)).toArray(String[]::new)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
    0.25 | 0.0%                 | 50
    0.25 | 0\\ %                | 50
    0.25 | [Red]0%;[Blue]-0%    | 50
    0.25 | "about "#,##0.00_ %  | 50
    25   | 0"%"                 | 50
    25   | 0\\%                 | 50
    25   | 0.0" MW days"        | 25
    25   | [$-409]General       | 25
    """)
    void aFormatSaysWhetherANumberIsAPercentage(double value, String format, double min) {
        assertThat(read(Workbooks.parts(
                                HEADER + Workbooks.row("x", "<c s='1'><v>" + value + "</v></c>", 200, 7),
                                "",
                                "",
                                format))
                        .get(0)
                        .min())
                .isEqualTo(min);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
    <c s='1'><v>45413</v></c>          | is a date
    <c t='d'><v>2024-05-01</v></c>     | is a date
    <c><f>A1</f></c>                   | never calculated
    <c><f>A1</f><v></v></c>            | never calculated
    <c><f>A1</f><v>0</v></c>           | never calculated
    <c t='e'><f>A1</f><v>#REF!</v></c> | #REF!
    <c t='s'><v>1</v></c>              | does not have
    <c s='9'><v>1</v></c>              | format, is broken
    1.200                              | decimal=point
    """)
    void aCellWithoutASureNumberIsRefused(String cell, String words) {
        assertThatThrownBy(() -> read(Workbooks.parts(
                        HEADER + Workbooks.row("x", 0.5, cell, 7), "", "<calcPr fullCalcOnLoad='1'/>", "d-mmm")))
                .hasMessageContaining(words);
    }

    @Test
    void mergedCellsCalculatedZerosAndNumbersAsTextAreRead() {
        String rows = HEADER
                + Workbooks.row("<c t='s'><v>0</v></c>", "<c><f>A1</f><v>0</v></c>", "1.200", 7.5)
                + Workbooks.row("gas", 1.125, "40,5");
        assertThat(read(Workbooks.parts(rows, "<mergeCell ref='D2:D3'/>", ""), "decimal", "comma"))
                .containsExactly(
                        new Agent("coal", 0, 1200, Quadratic.linear(7.5)),
                        new Agent("gas", 1.125, 40.5, Quadratic.linear(7.5)));
    }

    @ParameterizedTest
    @CsvSource({"'', 2025-03-01T00:15", "<workbookPr date1904='1'/>, 2029-03-02T00:15"})
    void aWorkbooksTimesGiveThePeriods(String settings, String second) {
        String rows = Workbooks.row("time", "load")
                + Workbooks.row("<c s='1'><v>45717</v></c>", 5)
                + Workbooks.row("<c s='1'><v>45717.0104166666</v></c>", 6);
        Horizon horizon = ((Dispatch) Jobs.imported(
                                "name,pmax,b\nx,9,1".getBytes(UTF_8),
                                Map.of(
                                        "totals",
                                        Workbooks.zip(Workbooks.parts(rows, "", settings, "yyyy-mm-dd hh:mm"))),
                                InputLimits.NONE)
                        .task()
                        .model())
                .horizon();
        assertThat(horizon.periodMinutes()).isEqualTo(15);
        assertThat(horizon.times().get(1)).isEqualTo(second);
    }
}
