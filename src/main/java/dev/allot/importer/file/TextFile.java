package dev.allot.importer.file;

import static dev.allot.problem.Text.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.allot.document.field.InputLimits;
import dev.allot.problem.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/** A file's text, decoded by what the bytes show, with every line ended by \n. */
public final class TextFile {
    /** The bytes as they arrive, the text, a working copy, and the numbers read from it. */
    private static final long HEAP_PER_BYTE = 12;

    private static final Charset WESTERN = Charset.forName("windows-1252");

    private final String content;
    private final boolean encodingGuessed;
    private int countedTo;
    private int countedLines = 1;

    private TextFile(String decoded, boolean encodingGuessed) {
        content = decoded.replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n')
                .replace("\ufeff", "")
                .replaceFirst("\\x1a\\s*+$", "");
        this.encodingGuessed = encodingGuessed;
        if (content.isBlank()) {
            throw InvalidInputException.unreadable(
                    1,
                    "the file is empty; send a CSV table or a MATPOWER case as the body, or as the part 'file' of a form");
        }
        if (content.indexOf('\0') >= 0) {
            throw InvalidInputException.unreadable(
                    lineAt(content.indexOf('\0')),
                    "this is not a text file; save a workbook as .xlsx or CSV and a .mat case as .m, and unpack an archive");
        }
    }

    public static TextFile read(InputStream file, @Nullable String encoding, InputLimits limits) throws IOException {
        BOMInputStream in = BOMInputStream.builder()
                .setInputStream(file)
                .setByteOrderMarks(
                        ByteOrderMark.UTF_8,
                        ByteOrderMark.UTF_16LE,
                        ByteOrderMark.UTF_16BE,
                        ByteOrderMark.UTF_32LE,
                        ByteOrderMark.UTF_32BE)
                .get();
        byte[] bytes = Upload.readAll(in, HEAP_PER_BYTE, limits);
        Charset known = in.hasBOM()
                ? Charset.forName(in.getBOMCharsetName())
                : encoding != null ? named(encoding) : unmarkedUtf16(bytes);
        try {
            return new TextFile(
                    Objects.requireNonNullElse(known, UTF_8)
                            .newDecoder()
                            .decode(ByteBuffer.wrap(bytes))
                            .toString(),
                    false);
        } catch (CharacterCodingException e) {
            if (known == null) {
                return new TextFile(new String(bytes, WESTERN), true);
            }
            TextFile damaged = new TextFile(new String(bytes, known), false);
            throw InvalidInputException.unreadable(
                    damaged.lineAt(damaged.content.indexOf('\ufffd')),
                    "the file is not valid " + known.name() + "; save it again as UTF-8");
        }
    }

    private static Charset named(String encoding) {
        try {
            return Charset.forName(encoding);
        } catch (IllegalArgumentException e) {
            throw InvalidInputException.wrong(
                    "/encoding",
                    "the encoding " + quote(encoding) + " is unknown; use a name such as windows-1250 or Shift_JIS");
        }
    }

    /** In UTF-16 every other byte of digits and Latin letters is zero. */
    private static @Nullable Charset unmarkedUtf16(byte[] bytes) {
        int[] zeros = new int[2];
        int sample = Math.min(bytes.length, 1024);
        for (int i = 0; i < sample; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) <= sample / 4 || Math.min(zeros[0], zeros[1]) > sample / 32) {
            return null;
        }
        return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }

    public String content() {
        return content;
    }

    /** The same with a line before it, which counts as line 0. */
    public TextFile withHeader(String header) {
        TextFile headed = new TextFile(header + "\n" + content.stripLeading(), encodingGuessed);
        headed.countedLines = lineAt(content.length() - content.stripLeading().length()) - 1;
        return headed;
    }

    /** Whether the file was not Unicode, and Windows-1252 was assumed. */
    public boolean isEncodingGuessed() {
        return encodingGuessed;
    }

    /** The line of a position. It counts on from the last position asked, so reading in order stays linear. */
    public int lineAt(int position) {
        int target = Math.max(0, Math.min(position, content.length()));
        for (; countedTo < target; countedTo++) {
            countedLines += content.charAt(countedTo) == '\n' ? 1 : 0;
        }
        while (countedTo > target) {
            countedLines -= content.charAt(--countedTo) == '\n' ? 1 : 0;
        }
        return countedLines;
    }
}
