package dev.allot.importer.file;

import dev.allot.document.catalogue.Parameter;
import dev.allot.document.draft.JobDraft;
import dev.allot.document.field.Field;
import dev.allot.document.field.InputLimits;
import dev.allot.problem.Faults;
import java.io.IOException;
import java.util.List;

/** A kind of file that can be imported. */
public interface FileFormat {
    /** The watts in the unit of power that a file states; 0 if it states none. */
    Field<Double> WATTS = Field.key("watts");

    /** An agent's size, where its max is only a part of that. */
    Field<Double> CAPACITY = Field.key("capacity");

    /** As in "this file is …". */
    String name();

    /** The import's parameters that not every format takes. */
    default List<Parameter> parameters() {
        return List.of();
    }

    /** Asked only if no format before it in the importer's list has said yes. */
    boolean recognizes(Upload file) throws IOException;

    /** Notes in {@code faults} what is wrong, or throws {@link InvalidInputException}. */
    JobDraft read(Upload file, ImportOptions options, InputLimits limits, Faults faults) throws IOException;
}
