package dev.allot.importer;

import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.InputLimits;
import dev.allot.document.json.JobReader;
import dev.allot.importer.file.FileFormat;
import dev.allot.importer.file.ImportOptions;
import dev.allot.importer.file.Upload;
import dev.allot.problem.Faults;
import java.io.IOException;

/** A job as the API takes it. */
public final class JsonFormat implements FileFormat {
    @Override
    public String name() {
        return "JSON";
    }

    @Override
    public boolean recognizes(Upload file) throws IOException {
        return file.firstCharacter() == '{';
    }

    @Override
    public JobDraft read(Upload file, ImportOptions options, InputLimits limits, Faults faults) {
        return JobReader.readImport(file.stream(), limits, faults);
    }
}
