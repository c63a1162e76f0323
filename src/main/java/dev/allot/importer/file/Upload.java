package dev.allot.importer.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.allot.document.field.InputLimits;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A file on its way in. A format looks at its start, and then takes it either as a stream or as text. */
public final class Upload {
    private static final int START_BYTES = 4096;

    private static final Pattern FIRST_FIELD = Pattern.compile("\\s*+\\{\\s*+\"(\\w++)\"");

    private final BufferedInputStream stream;
    private final @Nullable String encoding;
    private final InputLimits limits;
    private @Nullable String start;
    private @Nullable TextFile text;

    public Upload(InputStream stream, @Nullable String encoding, InputLimits limits) {
        this.stream = new BufferedInputStream(stream);
        this.encoding = encoding;
        this.limits = limits;
    }

    /** The first bytes, each as one character. */
    public String start() throws IOException {
        if (start == null) {
            stream.mark(START_BYTES);
            start = new String(stream.readNBytes(START_BYTES), StandardCharsets.ISO_8859_1);
            stream.reset();
        }
        return start;
    }

    /** The start as text, whatever its encoding, without a byte-order mark. */
    public String plainStart() throws IOException {
        return start().replaceAll("[\\x00\\xef\\xbb\\xbf\\xfe\\xff]", "");
    }

    /** The first that is not a space; a space if there is none. */
    public char firstCharacter() throws IOException {
        return (plainStart().strip() + " ").charAt(0);
    }

    /** The name of the first field of a JSON object; empty for any other file. */
    public String firstField() throws IOException {
        Matcher field = FIRST_FIELD.matcher(plainStart());
        return field.lookingAt() ? field.group(1) : "";
    }

    /** The file as a stream of text, for formats that are always Unicode. */
    public Reader reader() throws IOException {
        String first = start();
        return new InputStreamReader(
                stream,
                first.indexOf('\0') < 0
                        ? UTF_8
                        : first.charAt(0) == '\0' || first.charAt(0) == 0xfe
                                ? StandardCharsets.UTF_16BE
                                : StandardCharsets.UTF_16LE);
    }

    /** Reads all of a stream, telling the limits of each byte as it comes. */
    public static byte[] readAll(InputStream in, long heapPerByte, InputLimits limits) throws IOException {
        ByteArrayOutputStream collected = new ByteArrayOutputStream();
        for (byte[] chunk = in.readNBytes(1 << 16); chunk.length > 0; chunk = in.readNBytes(1 << 16)) {
            limits.memory().accept(heapPerByte * chunk.length);
            collected.writeBytes(chunk);
        }
        return collected.toByteArray();
    }

    public InputStream stream() {
        return stream;
    }

    /** The whole file. After this the stream is used up. */
    public TextFile text() throws IOException {
        if (text == null) {
            text = TextFile.read(stream, encoding, limits);
        }
        return text;
    }
}
