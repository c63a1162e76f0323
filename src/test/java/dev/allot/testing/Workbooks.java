package dev.allot.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Workbooks written by hand, part by part. */
public final class Workbooks {
    private Workbooks() {}

    /** One sheet. Its styles are General, and then the given formats. */
    public static Map<String, String> parts(String rows, String afterRows, String settings, String... formats) {
        Map<String, String> parts = new LinkedHashMap<>();
        parts.put(
                "xl/workbook.xml",
                "<workbook xmlns:r='r'><sheets><sheet name='S' r:id='a'/></sheets>" + settings + "</workbook>");
        parts.put(
                "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id='a' Type='/worksheet' Target='/xl/s.xml'/></Relationships>");
        parts.put("xl/s.xml", "<worksheet><sheetData>" + rows + "</sheetData>" + afterRows + "</worksheet>");
        parts.put("xl/sharedStrings.xml", "<sst><si><r><t>co</t></r><r><t>al</t></r><rPh><t>x</t></rPh></si></sst>");
        parts.put(
                "xl/styles.xml",
                "<styleSheet><numFmts>"
                        + IntStream.range(0, formats.length)
                                .mapToObj(k -> "<numFmt numFmtId='" + (164 + k) + "' formatCode='" + formats[k] + "'/>")
                                .collect(Collectors.joining())
                        + "</numFmts><cellXfs><xf numFmtId='0'/>"
                        + IntStream.range(0, formats.length)
                                .mapToObj(k -> "<xf numFmtId='" + (164 + k) + "'/>")
                                .collect(Collectors.joining())
                        + "</cellXfs></styleSheet>");
        return parts;
    }

    /** A cell is a number, a text, or XML that starts with its tag. */
    public static String row(Object... cells) {
        return Stream.of(cells)
                .map(cell -> cell instanceof Number
                        ? "<c><v>" + cell + "</v></c>"
                        : cell.toString().startsWith("<")
                                ? cell.toString()
                                : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>")
                .collect(Collectors.joining("", "<row>", "</row>"));
    }

    public static byte[] zip(Map<String, String> parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                out.putNextEntry(new ZipEntry(part.getKey()));
                out.write(part.getValue().getBytes(UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
