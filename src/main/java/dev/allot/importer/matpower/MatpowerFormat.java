package dev.allot.importer.matpower;

import dev.allot.document.catalogue.Parameter;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.InputLimits;
import dev.allot.importer.file.CommitmentOptions;
import dev.allot.importer.file.FileFormat;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.Upload;
import dev.allot.problem.Faults;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/** A MATPOWER case, in version 1 or 2 of its format. */
public final class MatpowerFormat implements FileFormat {
    private static final Pattern SIGN = Pattern.compile(
            "(?m)^[ \\t]*+(?:function[ \\t\\[][^=\\r\\n]{1,200}+=|\\w++\\.(?:version|baseMVA|bus|gen|gencost)[ \\t]*+=)");

    @Override
    public String name() {
        return "a MATPOWER case";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(MatpowerGrid.LINES, MatpowerGrid.LINE_MODEL, CommitmentOptions.COMMITMENT);
    }

    @Override
    public boolean recognizes(Upload file) throws IOException {
        return SIGN.matcher(file.text().content()).find();
    }

    @Override
    public JobDraft read(Upload file, ImportOptions options, InputLimits limits, Faults faults) throws IOException {
        return MatpowerCase.read(file.text(), options, limits);
    }
}
