package dev.allot.formats;

import dev.allot.problem.Faults;
import dev.allot.problem.InvalidInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/** Reads a job from a file as its owner has it: a MATPOWER case, a CSV table or JSON, told apart by content. */
public final class JobImporter {
    private static final Pattern MATPOWER = Pattern.compile(
            "(?m)^[ \\t]*+(?:function[ \\t\\[][^=\\r\\n]{1,200}+=|\\w++\\.(?:version|baseMVA|bus|gen|gencost)[ \\t]*+=)");
    private static final int BYTES_SNIFFED = 4096;

    private JobImporter() {}

    public static JobRequest read(InputStream file, ImportOptions options, InputLimits limits) {
        Faults faults = new Faults();
        JobDraft draft;
        try {
            draft = readDraft(new BufferedInputStream(file), options, limits, faults);
        } catch (IOException e) {
            throw InvalidInputException.unreadable(1, "the file could not be read: " + e.getMessage());
        }
        options.applyTo(draft, limits, faults);
        if (draft.total == null && faults.count() == 0) {
            faults.add(
                    "/total", "this file does not say how much to divide; add the parameter total, as in ?total=500");
        }
        return draft.complete(limits, faults);
    }

    private static JobDraft readDraft(
            BufferedInputStream file, ImportOptions options, InputLimits limits, Faults faults) throws IOException {
        if (isJson(file)) {
            options.refuseTableOptions("JSON");
            return JobReader.readImport(file, limits, faults);
        }
        TextFile text = TextFile.read(file, options.text("encoding"), limits);
        if (MATPOWER.matcher(text.content()).find()) {
            options.refuseTableOptions("a MATPOWER case");
            return MatpowerCase.read(text, limits);
        }
        return AgentRows.read(text, options, limits);
    }

    /** Looks for an opening brace past spaces and the bytes that byte-order marks and wide encodings add. */
    private static boolean isJson(BufferedInputStream file) throws IOException {
        file.mark(BYTES_SNIFFED);
        String start = new String(file.readNBytes(BYTES_SNIFFED), StandardCharsets.ISO_8859_1);
        file.reset();
        return start.replaceAll("[\\s\\x00\\xef\\xbb\\xbf\\xfe\\xff]", "").startsWith("{");
    }
}
